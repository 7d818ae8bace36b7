'use client';
import { SIDE } from '#side';
import { scale } from '../lib/scale';

export default function Client() {
  return <h2>{`${SIDE} ${scale(3)}`}</h2>;
}

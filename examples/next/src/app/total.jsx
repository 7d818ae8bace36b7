'use client';
import nofn from 'babel-preset-inline/runtime';
import { SIDE } from '#side';
import { scale } from '@/lib/scale';

export default function Total({ items }) {
  const total = nofn.sum(items, (item) => scale(item.quantity));
  return <h2>{`${SIDE} ${total}`}</h2>;
}

'use client';
import { banner } from '@/lib/banner';

export default function Stock({ stock }) {
  return <output>{`${stock}, ${banner()}`}</output>;
}

import { SIDE } from '#side';
import { scale } from '../lib/scale';
import Client from './client';

/** @inline */
const grow = (size) => size * 222;

const fate = (probe) => (/\* ?(111|222)|(111|222) ?\*/.test(String(probe)) ? 'inlined' : 'called');

export default function Page() {
  return (
    <>
      <h1>{`${SIDE} ${scale(2)}, across ${fate((size) => scale(size))}, within ${fate((size) => grow(size))}`}</h1>
      <Client />
    </>
  );
}

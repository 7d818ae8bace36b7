import { SIDE } from '#side';
import { scale } from '@/lib/scale';
import Total from './total';

export default function Page() {
  const probe = (size) => scale(size);
  return (
    <>
      <h1>{`${SIDE} ${probe(2)} ${String(probe).includes('*') ? 'inlined' : 'called'}`}</h1>
      <Total items={[{ quantity: 1 }, { quantity: 2 }]} />
    </>
  );
}

<script>
  import { scale } from '../lib/scale.ts';

  /** @inline */
  const before = (value, change) => (change(), value);
  let count = $state(1);
  count = 50; // [DEBUG/]
  const total = () => before(scale(count), () => count++);
</script>

<u>{total()} {count} {String(total).match(/scale|before/) ? 'called' : 'inlined'}</u>

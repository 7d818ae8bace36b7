<script>
  import { banner } from '../../lib/banner';

  const { data } = $props();
</script>

<output>{data.orders}, {banner()}</output>

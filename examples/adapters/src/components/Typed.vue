<script setup lang="ts">
import { scale } from '../lib/scale.ts';

/** @inline */
const less = (n: number): number => n - 1;
const total = () => less(scale(1));
// [DEBUG]
import './missing.ts';
throw new Error('Only for debugging');
// [/DEBUG]
</script>

<template>
  <i>{{ total() }} {{ /scale|less/.test(String(total)) ? 'called' : 'inlined' }}</i>
</template>

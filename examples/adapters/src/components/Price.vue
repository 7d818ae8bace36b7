<script setup>
import nofn from 'babel-preset-inline/runtime'
import { scale } from '../lib/scale.ts'

/** @inline */
function doubled(n) { return n * 2 }
/** @inline */
const PARTS = 2
async function unmarked() {}

unmarked()
const { sizes } = defineProps(['sizes'])
const total = () => nofn.sum(sizes, (size) => doubled(scale(size)))
</script>

<template>
  <b>{{ total() }} {{ doubled(PARTS) }} {{ /scale|doubled|\.sum/.test(String(total)) ? 'called' : 'inlined' }}</b>
</template>

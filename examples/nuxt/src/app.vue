<script setup>
import { banner } from './lib/banner';
import { REGION } from './lib/region';

const { data: orders } = await useFetch('/api/orders');
if (import.meta.server) console.log(REGION);
</script>

<template>
  <output>{{ orders }}, {{ banner() }}</output>
</template>

<script setup>
import { banner } from './lib/banner';
import { REGION } from './lib/region';
import { visit } from './lib/visits';

const { data: orders } = await useFetch('/api/orders');
const visits = visit();
if (import.meta.server) console.log(REGION);
</script>

<template>
  <output>{{ orders }}, {{ banner() }}, {{ visits }}</output>
</template>

import { render } from 'svelte/server';
import { createSSRApp, h } from 'vue';
import { renderToString } from 'vue/server-renderer';
import Count from './Count.svelte';
import Price from './Price.vue';
import Typed from './Typed.vue';

const app = createSSRApp(() => [h(Price, { sizes: [1] }), h(Typed)]);
export const html = renderToString(app).then((vue) => (vue + render(Count).body).replace(/<!--.*?-->/g, ''));
html.then(console.log);

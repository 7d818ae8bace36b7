import { svelte } from '@sveltejs/vite-plugin-svelte';
import vue from '@vitejs/plugin-vue';
import { inline } from 'babel-preset-inline/vite';

export default {
  plugins: [vue(), svelte(), inline({ consts: { removeTags: ['DEBUG'] } })],
  build: { ssr: 'src/components/main.js' },
};

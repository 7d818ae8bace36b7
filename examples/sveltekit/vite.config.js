import adapter from '@sveltejs/adapter-node';
import { sveltekit } from '@sveltejs/kit/vite';
import { inline } from 'babel-preset-inline/vite';

export default { plugins: [sveltekit({ adapter: adapter() }), inline()] };

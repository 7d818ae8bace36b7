import { inline } from 'babel-preset-inline/bun';

Bun.plugin(inline());

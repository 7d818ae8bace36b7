import nofn from 'babel-preset-inline/runtime';
import { badge } from './badge';
import { rowHeight } from './layout';
import { firstSquares } from './squares';

const rows = [{ lines: 1 }, { lines: 3 }, { lines: 2 }];

// Each closure keeps its own row, though Hermes 0.12 has no per-iteration `let`.
const measures = nofn.map(rows, (row) => () => rowHeight(row));

print(measures.map((measure) => measure()).join(), badge(120), firstSquares(4).toArray().join());

// Draws each variant's geometric mean as a bar, with one panel for each engine.
const ENGINES = require('../harness/engines');
const { VARIANTS } = require('../workloads');
const { fixed } = require('./markdown');
const { enginesOf, groupsOf, meanOf } = require('./ratios');

const MARGIN = 20;
const LABEL_WIDTH = 150;
const BAR_WIDTH = 180;
const PANEL_WIDTH = BAR_WIDTH + 55;
const ROW_HEIGHT = 24;
const TOP = 92;
const GROUP_GAP = 40;
const COLOURS = { ours: '#0b6bcb', other: '#aab2bd', ink: '#1f2328', faint: '#59636e' };

const BOLD = 'font-weight="bold"';
const text = (x, y, content, attributes = '') => `<text x="${x}" y="${y}" ${attributes}>${content}</text>`;
const panelLeft = (column) => MARGIN + LABEL_WIDTH + column * PANEL_WIDTH;
const heightOf = ({ variants }) => variants.length * ROW_HEIGHT + GROUP_GAP;

function drawGroup({ title, members, variants }, top, widthOf) {
  const engines = enginesOf(members);
  const bars = variants.flatMap((variant, row) => {
    const y = top + row * ROW_HEIGHT;
    const [colour, weight] = variant === 'ours' ? [COLOURS.ours, BOLD] : [COLOURS.other, ''];
    const cells = engines.flatMap((engine, column) => {
      const mean = meanOf(members, engine, variant);
      return [
        `<rect x="${panelLeft(column)}" y="${y + 4}" width="${widthOf(mean)}" height="16" fill="${colour}"/>`,
        text(panelLeft(column) + widthOf(Math.max(mean, 1)) + 6, y + 17, fixed(mean), weight),
      ];
    });
    return [text(MARGIN, y + 17, VARIANTS[variant].label, weight), ...cells];
  });
  const handLines = engines.map((_, column) => {
    const line = `M${panelLeft(column) + widthOf(1)} ${top}v${variants.length * ROW_HEIGHT}`;
    return `<path d="${line}" stroke="${COLOURS.ink}" stroke-dasharray="3 2"/>`;
  });
  return [text(MARGIN, top - 6, title, `fill="${COLOURS.faint}"`), ...bars, ...handLines];
}

module.exports = function chart(workloads) {
  const engines = enginesOf(workloads);
  const groups = groupsOf(workloads);
  const means = groups.flatMap(({ members, variants }) =>
    variants.flatMap((variant) => engines.map((engine) => meanOf(members, engine, variant))),
  );
  const widthOf = (ratio) => Math.round((ratio / Math.max(...means)) * BAR_WIDTH);
  const topOf = (index) => groups.slice(0, index).reduce((top, group) => top + heightOf(group), TOP);
  const width = panelLeft(engines.length);
  const height = topOf(groups.length) - GROUP_GAP + MARGIN;
  const caption = 'Geometric means. Shorter is faster, and the dashed line is hand-written code.';
  const shapes = [
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    text(MARGIN, 30, 'Time over hand-written code', `font-size="16" ${BOLD}`),
    text(MARGIN, 50, caption, `fill="${COLOURS.faint}"`),
    ...engines.map((engine, column) => text(panelLeft(column), TOP - 6, ENGINES[engine].label, BOLD)),
    ...groups.flatMap((group, index) => drawGroup(group, topOf(index), widthOf)),
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="${COLOURS.ink}">
${shapes.join('\n')}
</svg>
`;
};

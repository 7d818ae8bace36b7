const random = require('../../data/random');
const sentence = require('../../data/sentence');
const { installedText } = require('../../harness/install');

function messages(seed, count, task) {
  const dice = random(seed);
  const words = (length) => sentence(dice, length);
  const BLOCKS = [
    () => `${words(8)} **${words(2)}** ${words(5)} \`${words(1)}\`.`,
    () => `${words(4)} [${words(2)}](/notes/${dice.below(99)}) and _${words(3)}_\n${words(7)}`,
    () => dice.list(3, () => `- ${words(5)}`).join('\n'),
    () => `> ${words(10)}`,
    () => `| a | b |\n| - | - |\n| ${words(2)} | ~~${words(1)}~~ |`,
  ];
  return dice.list(count, () => ({ task, text: dice.list(2, () => dice.pick(BLOCKS)()).join('\n\n') }));
}

module.exports = {
  job: 'render pages and chat messages',
  record: () => [
    { task: 'page', text: installedText('js-yaml/README.md') },
    { task: 'index', text: installedText('earcut/README.md') },
    ...messages(11, 4, 'message'),
  ],
  measure: () => [
    ...messages(12, 24, 'message'),
    ...messages(13, 12, 'preview'),
    { task: 'page', text: installedText('pako/README.md') },
  ],
};

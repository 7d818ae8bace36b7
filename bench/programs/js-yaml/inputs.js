const orders = require('../../data/orders');
const random = require('../../data/random');
const sentence = require('../../data/sentence');

const service = (dice) => `# ${sentence(dice, 6)}
name: service-${dice.below(1000)}
replicas: ${1 + dice.below(8)}
released: 2024-0${1 + dice.below(9)}-1${dice.below(9)}
limits: &limits { cpu: ${dice.float(0, 4).toFixed(2)}, memory: "${dice.below(900)}Mi" }
worker:
  <<: *limits
  enabled: ${dice.chance(0.5)}
  ports:
${dice.list(3, () => `    - ${dice.below(9000)}`).join('\n')}
title: '${sentence(dice, 4)}'
notes: |
  ${sentence(dice, 12)}
  ${sentence(dice, 9)}
`;

const services = (dice, count) => ({ task: 'configure', text: dice.list(count, () => service(dice)).join('---\n') });
const edits = (dice, count) =>
  dice.list(count, () => ({ task: 'edit', text: service(dice), changes: { worker: { about: sentence(dice, 20) } } }));

const orderList = (records) =>
  records
    .map(
      ({ id, region, open, lines }) =>
        `- id: ${id}\n  region: ${region}\n  open: ${open}\n  lines: ${JSON.stringify(lines)}\n`,
    )
    .join('');

module.exports = {
  job: 'read, edit and write settings and records',
  record: () => [
    { task: 'export', records: orders.slice(0, 50), flowLevel: -1 },
    { task: 'import', text: orderList(orders.slice(50, 130)) },
    services(random(7), 8),
    ...edits(random(8), 2),
  ],
  measure: () => [
    services(random(9), 60),
    ...edits(random(10), 20),
    { task: 'export', records: orders.slice(500, 515), flowLevel: 2 },
  ],
};

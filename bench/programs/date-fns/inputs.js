const random = require('../../data/random');

function calendar(seed, year, events, mix) {
  const { below, list } = random(seed);
  const instant = () => new Date(Date.UTC(year, below(6), 1 + below(28), below(24), 15 * below(4)));
  return {
    entries: list(events, () => ({ at: instant().toISOString(), minutes: 15 + below(200) })),
    screens: Object.entries(mix).flatMap(([task, count]) =>
      list(count, () => ({ task, typed: `${1 + below(28)}/${1 + below(6)}/${year} 1${below(9)}:30` })),
    ),
  };
}

module.exports = {
  job: 'draw the screens of a calendar',
  record: () => calendar(26, 2021, 20, { month: 4, agenda: 3, repeat: 8 }),
  measure: () => calendar(27, 2024, 40, { month: 1, agenda: 8, repeat: 3 }),
};

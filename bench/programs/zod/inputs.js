const orders = require('../../data/orders');
const random = require('../../data/random');
const sentence = require('../../data/sentence');

function messages(seed, count, schemas, faults) {
  const dice = random(seed);
  const { below, chance, list, pick } = dice;
  const VALUES = {
    order: () => ({ ...pick(orders), ...(chance(faults) && { region: 'moon', total: 'none' }) }),
    signUp: () => ({
      name: ` ${sentence(dice, 2)} `,
      email: chance(faults) ? 'nobody' : `user${below(999)}@example.com`,
      age: `${18 + below(60)}`,
      password: 'long enough 1',
      repeated: chance(faults) ? 'another' : 'long enough 1',
    }),
    event: () =>
      pick([
        { kind: 'tap', at: [below(400), below(800)] },
        { kind: 'search', words: sentence(dice, 3) },
        { kind: 'view', details: { screen: sentence(dice, 1), ms: chance(faults) ? false : below(900) } },
      ]),
  };
  return list(count, () => pick(schemas)).map((schema) => ({ schema, value: VALUES[schema]() }));
}

module.exports = {
  job: 'validate responses, forms and events',
  record: () => messages(20, 700, ['order', 'signUp', 'signUp', 'event'], 0.2),
  measure: () => messages(21, 900, ['order', 'order', 'order', 'signUp', 'event', 'event'], 0.05),
};

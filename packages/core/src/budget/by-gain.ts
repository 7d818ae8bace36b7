// With a profile, the gain of every site is known beforehand. So the budget takes the most gain per node first.

/** A site that could be inlined. `Body` is a function. */
export interface Offer<Body> {
  /** The function that the site is in. */
  host: Body;
  /** What would be pasted, each with its size as written. */
  bodies: { body: Body; size: number }[];
  /** The nodes of our own around the copies. */
  overhead: number;
  gain: number;
  /** The host is in another file, so the site is only inlined in its copies. */
  isOnlyInCopies?: boolean;
}

export type Refusal = 'cycle' | 'host' | 'allowance';

/** A function is not grown past this many pasted nodes. On Hermes, all its registers are cleared on each call. */
const MAX_GROWTH_OF_HOST = 1500;

/**
 * The offers that fit into `allowance` nodes. A function's own calls are inlined before it is copied. So a site costs
 * as much again for each copy of its host, and a body has grown by the sites that were chosen in it.
 * `onChoice` is told what a chosen offer costs, and gives the offers that it opens up.
 */
export function chooseByGain<Body, Each extends Offer<Body>>(
  offers: Each[],
  allowance: number,
  onRefusal: (offer: Each, why: Refusal) => void,
  onChoice: (offer: Each, cost: number) => Each[] = () => [],
): Set<Each> {
  const chosen = new Set<Each>();
  const [inside, copying] = [new Map<Body, Each[]>(), new Map<Body, Each[]>()];
  const sum = <Item>(items: Item[] | undefined, value: (item: Item) => number): number =>
    (items ?? []).reduce((total, item) => total + value(item), 0);
  const sizeOf = ({ bodies, overhead }: Each): number =>
    overhead + sum(bodies, ({ body, size }) => size + growthOf(body));
  const growthOf = (host: Body): number => sum(inside.get(host), sizeOf);
  const copiesOf = (body: Body): number => sum(copying.get(body), ({ host }) => 1 + copiesOf(host));
  const holds = (outer: Body, inner: Body): boolean =>
    outer === inner || !!inside.get(outer)?.some(({ bodies }) => bodies.some(({ body }) => holds(body, inner)));
  const isTooLarge = (host: Body, added: number): boolean =>
    growthOf(host) + added > MAX_GROWTH_OF_HOST || !!copying.get(host)?.some((each) => isTooLarge(each.host, added));
  const costOf = (offer: Each): number => sizeOf(offer) * ((offer.isOnlyInCopies ? 0 : 1) + copiesOf(offer.host));

  const queue = offers.map((offer) => ({ offer, cost: costOf(offer) }));
  const worth = ({ offer, cost }: (typeof queue)[number]): number => offer.gain / cost;
  queue.sort((a, b) => worth(a) - worth(b));
  const enqueue = (offer: Each): void => {
    const entry = { offer, cost: costOf(offer) };
    queue.splice(queue.findLastIndex((each) => worth(each) < worth(entry)) + 1, 0, entry);
  };
  for (let left = allowance, next = queue.pop(); next; next = queue.pop()) {
    const { offer } = next;
    const { host, bodies } = offer;
    const cost = costOf(offer);
    const isCycle = bodies.some(({ body }) => holds(body, host));
    const refusal = isCycle ? 'cycle' : isTooLarge(host, sizeOf(offer)) ? 'host' : cost > left && 'allowance';
    if (refusal) {
      onRefusal(offer, refusal);
      continue;
    }
    if (cost > next.cost) {
      // It has become dearer since it was ranked.
      enqueue(offer);
      continue;
    }
    left -= cost;
    chosen.add(offer);
    inside.set(host, [...(inside.get(host) ?? []), offer]);
    for (const { body } of bodies) copying.set(body, [...(copying.get(body) ?? []), offer]);
    onChoice(offer, cost).forEach(enqueue);
  }
  return chosen;
}

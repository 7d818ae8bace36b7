import { createFileRoute } from '@tanstack/react-router';
import { createServerFn } from '@tanstack/react-start';
import { record } from '../lib/audit';
import { banner } from '../lib/banner';
import { AUDITED } from '../lib/flags';
import { openLog, PASSWORD, query, withSession } from '../lib/store';

const log = openLog('MARK_log');

const getOrders = createServerFn().handler(
  withSession((session) => {
    if (AUDITED) record(log.name);
    return `${query('orders')} for ${session.user}:${PASSWORD}`;
  }),
);

export const Route = createFileRoute('/orders')({ loader: () => getOrders(), component: Orders });

function Orders() {
  return <output>{`${Route.useLoaderData()}, ${banner()}`}</output>;
}

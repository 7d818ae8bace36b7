import { record } from './lib/audit';
import { banner } from './lib/banner';
import { AUDITED } from './lib/flags';
import { openLog, PASSWORD, query, withSession } from './lib/store';
import { WIDTH } from './lib/window.client';

const log = openLog('MARK_log');
const settings = Object.freeze({ pageSize: 20, token: 'MARK_token' });

export const loader = withSession((session) => {
  console.log(settings.pageSize);
  if (AUDITED) record(log.name);
  return `${query('orders')} for ${session.user}:${PASSWORD}`;
});

export default function Orders({ loaderData }: { loaderData: string }) {
  return <output>{`${loaderData}, ${banner()}, ${WIDTH}`}</output>;
}

import { record } from '../../lib/audit';
import { AUDITED } from '../../lib/flags';
import { openLog, PASSWORD, query, withSession } from '../../lib/store';

const log = openLog('MARK_log');

export const load = withSession((session) => {
  if (AUDITED) record(log.name);
  return { orders: `${query('orders')} for ${session.user}:${PASSWORD}` };
});

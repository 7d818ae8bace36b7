import { record } from '../lib/audit';
import { AUDITED } from '../lib/flags';
import { query } from '../../shared/query';
import { openLog, PASSWORD, withSession } from '../lib/store';

const log = openLog('MARK_log');

export default defineEventHandler(
  withSession((session) => {
    if (AUDITED) record(log.name);
    return `${query('orders')} for ${session.user}:${PASSWORD}`;
  }),
);

import { record } from '@/lib/audit';
import { AUDITED } from '@/lib/flags';
import { PASSWORD, query, withSession } from '@/lib/store';
import Stock from './stock';

const load = withSession((session) => {
  if (AUDITED) record('read');
  return `${query('stock')} for ${session.user}:${PASSWORD}`;
});

export default function Page() {
  return <Stock stock={load()} />;
}

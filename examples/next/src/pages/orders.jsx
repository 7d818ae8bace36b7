import { record } from '@/lib/audit';
import { banner } from '@/lib/banner';
import { AUDITED } from '@/lib/flags';
import { openLog, PASSWORD, query, withSession } from '@/lib/store';

const log = openLog('MARK_log');

export const getServerSideProps = withSession((session) => {
  if (AUDITED) record(log.name);
  return { props: { orders: `${query('orders')} for ${session.user}:${PASSWORD}` } };
});

export default function Orders({ orders }) {
  return <output>{`${orders}, ${banner()}`}</output>;
}

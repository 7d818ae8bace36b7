import { useLoaderData } from 'expo-router';
import { record } from '../lib/audit';
import { banner } from '../lib/banner';
import { AUDITED } from '../lib/flags';
import { PASSWORD, query, withSession } from '../lib/store';

export const loader = withSession((session) => {
  if (AUDITED) record('read');
  return `${query('orders')} for ${session.user}:${PASSWORD}`;
});

export default function Orders() {
  return <output>{`${useLoaderData()}, ${banner()}`}</output>;
}

import { PASSWORD, query, withSession } from '../lib/store';

export const GET = withSession((session) => new Response(`${query('stock')} for ${session.user}:${PASSWORD}`));

import { createFileRoute } from '@tanstack/react-router';
import { PASSWORD, query, withSession } from '../lib/store';

export const Route = createFileRoute('/stock')({
  server: {
    handlers: {
      GET: withSession((session) => new Response(`${query('stock')} for ${session.user}:${PASSWORD}`)),
    },
  },
});

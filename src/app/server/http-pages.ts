import { Refusal } from '../../base/errors.ts';
import type { AccessControl } from '../../engine/access/access-control.ts';
import type { AuditLog } from '../../engine/access/audit-log.ts';
import type { HttpPage, ListenOptions } from '../../link/server.ts';
import { ConnectionRefusal } from '../../model/service.ts';
import type { Metrics } from './metrics.ts';

const MAX_SCRAPES_PER_SECOND = 10;

/** The health and metrics routes. Health needs no token, so it returns only a status word. */
export function pagesFor(access: AccessControl, audit: AuditLog, metrics: Metrics): ListenOptions['page'] {
  const scrapes = new Map<string, number>();
  let second = 0;
  const isTooFrequent = (user: string): boolean => {
    const now = Math.floor(performance.now() / 1000);
    if (now !== second) scrapes.clear();
    second = now;
    scrapes.set(user, (scrapes.get(user) ?? 0) + 1);
    return (scrapes.get(user) ?? 0) > MAX_SCRAPES_PER_SECOND;
  };
  return async ({ pathname, searchParams }, client): Promise<HttpPage> => {
    if (pathname === '/health' || pathname === '/healthz')
      return audit.failure ? { status: 503, body: 'failing' } : { status: 200, body: 'ok' };
    if (pathname !== '/metrics')
      return { status: 404, body: 'This is an infoline engine. It has /health, /metrics and a WebSocket.' };
    try {
      const caller = access.identify(client);
      if (isTooFrequent(caller.user))
        return { status: 429, body: `At most ${MAX_SCRAPES_PER_SECOND} per second.`, headers: { 'retry-after': '1' } };
      return {
        status: 200,
        body: await metrics.text(caller, searchParams.getAll('table')),
        headers: { 'content-type': metrics.contentType },
      };
    } catch (error) {
      if (error instanceof Refusal) return { status: 400, body: error.message };
      if (!(error instanceof ConnectionRefusal)) throw error;
      access.refused(client.peer, `/metrics: ${client.token === undefined ? 'No token.' : error.message}`);
      return {
        status: 401,
        body: 'This needs a token, as: Authorization: Bearer TOKEN',
        headers: { 'www-authenticate': 'Bearer' },
      };
    }
  };
}

// This cannot download on demand, since there is no connection left by the time that it is needed.
import { OPEN_STREAMS, type OpenStreams } from '../../../modules/support/open-streams.ts';

const CONNECTIONS_OVER_HTTP_1 = 6;

function isMultiplexed(origin: string): boolean {
  const timings = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
  return timings.some(
    ({ name, nextHopProtocol }) => name.startsWith(`${origin}/`) && /^h\d/.test(nextHopProtocol),
  );
}

function crowding(this: OpenStreams): string | undefined {
  const origins = Array.from(this, ({ url }) => url.split('/', 3).join('/'));
  const isFull = (origin: string): boolean =>
    origins.filter((other) => other === origin).length >= CONNECTIONS_OVER_HTTP_1 && !isMultiplexed(origin);
  const full = origins.find(isFull);
  return (
    full &&
    `Event streams hold all ${CONNECTIONS_OVER_HTTP_1} connections that a browser opens to ${full} over HTTP/1.1. Close some, or use HTTP/2.`
  );
}

/** Has the page's event streams noted as they open, so that a time-out can name them as its cause. */
export function watchStreams(): void {
  if (!OPEN_STREAMS.get(globalThis))
    OPEN_STREAMS.set(globalThis, Object.assign(new Set<Response>(), { crowding }));
}

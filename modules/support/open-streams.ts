import { slot } from './copies.ts';

/** The page's open event streams, by their responses. Only a page with a portal has them. */
export interface OpenStreams extends Set<Response> {
  /** Names the cause and the remedy, if they have taken all the connections to some server. */
  crowding(): string | undefined;
}

export const OPEN_STREAMS = /* @__PURE__ */ slot<OpenStreams>('http.streams', 1);

/** What to tell somebody whose request has timed out: `usualAdvice`, unless streams have left it no connection. */
export function adviceOnTimeOut(usualAdvice: string): string {
  return OPEN_STREAMS.get(globalThis)?.crowding() ?? usualAdvice;
}

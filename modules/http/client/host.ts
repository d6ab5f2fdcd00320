import type { Observable } from 'rxjs';
import type { FetchRequest } from '../types.ts';
import type { Call } from './call.ts';

/** Where a provider puts its `ClientHost` on a client. Registered, since the client may be another copy's. */
export const HOST: unique symbol = Symbol.for('portico.http.host');

/** The part of the auth module that HTTP needs. */
export interface TokenSource {
  acquireAccessToken(options: {
    request: { scopes: string[] };
    signal?: AbortSignal;
    forceRefresh?: boolean;
  }): Promise<string | undefined>;
}

export type ReportEnd = (status?: number, error?: unknown) => void;

/** What the provider that made a client does for it. */
export interface ClientHost {
  /** The calls that disposal ends. */
  readonly calls: Set<Call>;
  disposed(): boolean;
  auth(): Promise<TokenSource | undefined>;
  /** Brings the `uri` and `defaultScopes` of a discovered client up to date. */
  locate?(): Promise<void>;
  /** A view of a stream that completes at disposal. */
  own<T>(source: Observable<T>): Observable<T>;
  /** Reports the start of a call, if anybody is listening. */
  report(request: FetchRequest, kind: Call['kind']): ReportEnd | undefined;
}

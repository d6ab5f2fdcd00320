import type { HttpFailure, IHttpClientProvider } from '../../../modules/http/provider.ts';
import { messageOf } from '../../../modules/support/message-of.ts';

/** It holds neither the provider nor the error itself, since either would keep an app that has ended alive. */
export interface PastFailure extends Omit<HttpFailure, 'provider'> {
  provider: WeakRef<IHttpClientProvider>;
  time: number;
}

const KEPT = 20;

/** The latest calls that have failed in each tree, by its root's HTTP provider, for an inspector that opens later. */
export const recentFailures = new WeakMap<IHttpClientProvider, PastFailure[]>();

export function keepFailures(http: IHttpClientProvider): void {
  if (recentFailures.has(http)) return;
  const failures: PastFailure[] = [];
  recentFailures.set(http, failures);
  http.failure$.subscribe((failure) => {
    const error = failure.error && messageOf(failure.error);
    failures.push({ ...failure, error, provider: new WeakRef(failure.provider), time: Date.now() });
    if (failures.length > KEPT) failures.shift();
  });
}

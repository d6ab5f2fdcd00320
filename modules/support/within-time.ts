import type { Observable } from 'rxjs';
import { abortable, type MaybePromise } from './async.ts';
import { TimeLimit } from './time-limit.ts';

/** Runs somebody else's function against a `TimeLimit`. When that expires, this rejects, whatever the function does. */
export async function withinTime<T>(
  subject: string,
  work: (signal: AbortSignal) => MaybePromise<T>,
  milliseconds: number,
  waitingForUser$?: Observable<boolean>,
): Promise<T> {
  const call = new AbortController();
  const expire = (): void =>
    call.abort(new DOMException(`${subject} did not finish within ${milliseconds} ms.`, 'TimeoutError'));
  const limit = new TimeLimit(expire, waitingForUser$);
  limit.start(milliseconds);
  try {
    return await abortable(work(call.signal), call.signal);
  } finally {
    limit.stop();
  }
}

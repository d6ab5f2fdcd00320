import { ageOf, type Moment, now } from '../../support/clock.ts';
import { TimeLimit } from '../../support/time-limit.ts';
import type { StreamCursor } from '../selectors/event-reader.ts';

const CHECK_MS = 5000;
/** A hidden tab's timers may run only once a minute. A longer gap means that the machine or the tab has slept. */
const SLEEP_MS = 75_000;

/**
 * A connection can die without a word, and then looks like a quiet one for ever. So this aborts `connection` when the
 * stream has been silent for `idleTimeout`, or since before a sleep or an outage. It watches until that is aborted.
 */
export function watchSilence(
  connection: AbortController,
  cursor: StreamCursor,
  idleTimeout = Infinity,
): void {
  const { signal } = connection;
  const giveUp = (): void =>
    connection.abort(new DOMException('The stream has gone silent.', 'TimeoutError'));
  const silence = (): number => ageOf(cursor.heard as Moment);
  let lastCheck = (cursor.heard = now());
  let heardBeforeOutage: Moment | undefined;
  const idle = new TimeLimit(checkIdle);

  function checkIdle(): void {
    const left = idleTimeout - silence();
    if (left <= 0) giveUp();
    else idle.start(left);
  }

  const sleepTimer = setInterval(() => {
    if (silence() > SLEEP_MS && ageOf(lastCheck) > SLEEP_MS) giveUp();
    lastCheck = now();
  }, CHECK_MS);

  // A machine that wakes may say `online` with no `offline` before it.
  function onOnline(): void {
    if (!heardBeforeOutage || heardBeforeOutage === cursor.heard) giveUp();
    heardBeforeOutage = undefined;
  }

  globalThis.addEventListener?.('online', onOnline, { signal });
  globalThis.addEventListener?.('offline', () => (heardBeforeOutage = cursor.heard), { signal });
  signal.addEventListener('abort', () => {
    clearInterval(sleepTimer);
    idle.stop();
  });
  checkIdle();
}

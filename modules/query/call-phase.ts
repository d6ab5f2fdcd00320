/**
 * - `waiting`: in the queue, or for a reply.
 * - `receiving`: the reply has come, and is being stored and handed to each caller in turn.
 * - `answered`: the caller has its result. Only a persistent call stays here, to emit later writes.
 * - `completed` and `failed`: the caller has been told, and the call holds nothing.
 */
export type CallPhase = 'waiting' | 'receiving' | 'answered' | 'completed' | 'failed';

/**
 * - `reply`: the fetch has succeeded.
 * - `answer`: the caller has been given the result that it waited for.
 * - `lose`: no reply will come, because the fetch failed or the queue dropped the key.
 * - `close`: the query has completed, or the account has changed.
 * - `leave`: the caller wants no more.
 * - `fail`: the call cannot go on, whatever it has so far.
 */
export type CallInput = 'reply' | 'answer' | 'lose' | 'close' | 'leave' | 'fail';

const NEXT: Record<CallPhase, Partial<Record<CallInput, CallPhase>>> = {
  waiting: {
    reply: 'receiving',
    answer: 'answered',
    lose: 'failed',
    close: 'failed',
    leave: 'completed',
    fail: 'failed',
  },
  // There is no `lose` here: if one caller reacts by switching to another key, the others still get the reply.
  receiving: { answer: 'answered', close: 'failed', leave: 'completed', fail: 'failed' },
  answered: { answer: 'answered', close: 'completed', leave: 'completed', fail: 'failed' },
  completed: {},
  failed: {},
};

/** The phase of a call after an input. One that does not apply changes nothing, so a call ends only once. */
export function nextPhase(phase: CallPhase, input: CallInput, persistent: boolean): CallPhase {
  const next = NEXT[phase][input];
  return next === 'answered' && !persistent ? 'completed' : (next ?? phase);
}

export function isWaiting(phase: CallPhase): boolean {
  return phase === 'waiting' || phase === 'receiving';
}

export function hasEnded(phase: CallPhase): boolean {
  return phase === 'completed' || phase === 'failed';
}

/**
 * The time from one account's departure to the next one's. Only its identity matters. A call notes the tenure that
 * it began in, and must not outlive it. A sign-in begins no new one, so calls that waited for it go on.
 */
type Tenure = object;

export type SignInPhase = {
  readonly tenure: Tenure;
} /** Nobody is known yet, but the provider may still have a session, so a silent renewal is worth trying. */ & (
  | { readonly name: 'unknown' }
  | { readonly name: 'signed-in'; readonly accountId: string }
  /** Signed out for certain, so that only a prompt can help. */
  | { readonly name: 'signed-out' }
);

/** The phase that follows once it is known that this account, or nobody, is signed in. */
export function phaseAfter(phase: SignInPhase, accountId: string | undefined): SignInPhase {
  const hasLeft = phase.name === 'signed-in' && phase.accountId !== accountId;
  const tenure = hasLeft ? {} : phase.tenure;
  return accountId === undefined ? { name: 'signed-out', tenure } : { name: 'signed-in', accountId, tenure };
}

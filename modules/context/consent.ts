// An app with unsaved edits is asked twice over, though its user sees one question. Before a choice changes
// anything, every app that it would move is asked, and one refusal vetoes it for all. Then each instance
// checks again just before it moves. That catches edits made in the meantime, and moves that are no choice of
// another item, such as the portal calling a local app back. A refusal there keeps only that app in place.
import type { Attempt } from './attempt.ts';
import { ContextChangeError } from './errors.ts';
import type { ContextEventMap } from './events.ts';
import { isSameId } from './item.ts';
import type { Line } from './line.ts';
import { type Peer, type Proposal, subtreeOf } from './peer.ts';
import type { ContextItem } from './types.ts';

type ChangeEvent = ContextEventMap['onCurrentContextChange'];

const lines = new WeakMap<Proposal, Line>();

/** Says which line a choice is for, so that the apps which stay on it are not asked. */
export function noteLine(proposal: Proposal, line: Line): void {
  lines.set(proposal, line);
}

/** Whether an app that takes one level has an item that is on the new line already, or that the line will keep. */
function staysOn(line: Line | undefined, { current, line: present, state, gate }: Peer): boolean {
  if (!line || !current || state !== 'synced' || gate.provider?.contextTypes.length !== 1) return false;
  return (
    line.holds(current) || (!!present?.holds(current) && present.holds(line.picked) && !present.isDeadEnd)
  );
}

/** The first of `peers` whose user refuses to leave for `next`. It is no promise if there is nobody to ask. */
function findRefusal(
  peers: Peer[],
  next: ContextItem | null,
  proposal: Proposal,
): Promise<Peer | undefined> | undefined {
  if (proposal.confirmed) return undefined;
  for (const [index, peer] of peers.entries()) {
    if (!peer.guard || peer === proposal.wantedBy || isSameId(peer.current, next) || peer.hidden) continue;
    const answer = peer.guard(proposal);
    if (answer === true) continue;
    return answer.then((leaves) => (leaves ? findRefusal(peers.slice(index + 1), next, proposal) : peer));
  }
  return undefined;
}

/** Asks the guards of `peers` about a move to `next`. Rejects if one refuses, or if the attempt is overtaken. */
export function confirmMove(
  peers: Peer[],
  next: ContextItem | null,
  attempt: Attempt,
): Promise<void> | undefined {
  return findRefusal(peers, next, attempt.proposal)?.then((refusing) => {
    attempt.check();
    if (refusing) throw new ContextChangeError('vetoed', next);
  });
}

/**
 * Vetoes a choice that has reached `peer` if a guard in its subtree refuses. A choice may be stopped at any
 * level, so each level asks for its own subtree.
 */
export function vetoUnlessConfirmed(peer: Peer, event: ChangeEvent): Promise<void> | undefined {
  // The first release states no cause, and of its change events only a choice leaves its instance.
  const { context, cause = 'choice' } = event.detail as Proposal & { context: ContextItem | null };
  if (cause !== 'choice' || !event.cancelable) return undefined;
  const line = lines.get(event.detail);
  const moving = subtreeOf(peer).filter((each) => !staysOn(line, each));
  return findRefusal(moving, context, event.detail)?.then((refusing) => {
    if (!refusing) return;
    if (event.preventDefaultFor) event.preventDefaultFor(refusing.gate.events);
    else event.preventDefault();
  });
}

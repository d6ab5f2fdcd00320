import { isSame, isSameId } from './item.ts';
import { type Choice, type Peer, subtreeOf } from './peer.ts';

/**
 * What a choice would do. Picking the present item again is often more than a repetition, and every effect but
 * `none` is put to listeners, since they may want to veto it or to keep it within their app.
 */
export type Effect =
  /** Some instance between the chooser and the root is out of step, so even the present item would move it. */
  | 'reunite'
  /** The chooser goes to another item, or to another line through the same one. */
  | 'move'
  /** The item stays, and some of its fields change. */
  | 'refresh'
  /** Nothing changes here, but on reaching the root it ends a local or an unfinished choice in another app. */
  | 'overrule'
  | 'none';

/** The effect of picking `chosen` at `chooser`, whose own rules have made `context` of it. */
export function effectOf(
  chooser: Peer,
  { context, chosen, line }: Pick<Choice, 'context' | 'chosen' | 'line'>,
): Effect {
  const { lineage } = chooser;
  if (lineage.some(({ status }) => status !== 'synced')) return 'reunite';
  if (!isSameId(context, chooser.current) || !isSameId(chosen, chooser.chosen) || line !== chooser.line)
    return 'move';
  if (!isSame(context, chooser.current) || !isSame(chosen, chooser.chosen)) return 'refresh';
  const differs = (peer: Peer): unknown => peer !== chooser && (peer.choosing || peer.state === 'local');
  return chooser.parent && subtreeOf(lineage.at(-1) as Peer).some(differs) ? 'overrule' : 'none';
}

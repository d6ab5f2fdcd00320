import type { Attempt } from './attempt.ts';
import { confirmMove } from './consent.ts';
import type { Gate } from './gate.ts';
import { isSame, isSameId } from './item.ts';
import { type Peer, subtreeOf } from './peer.ts';
import type { Bearings } from './resolve.ts';
import type { ContextItem } from './types.ts';

/** The parent's context, as a child comes to follow it. */
export interface Offer {
  offered: ContextItem | null;
  /** What the child starts from: `offered`, or the item that was picked if the child accepts that. */
  origin: ContextItem | null;
  /**
   * What has changed since the child was last in step.
   * - `item`: one of those two is another.
   * - `fields`: only their fields.
   * - `line`: only the pick, and the child's item is on the line through the last one.
   * - `pick`: only the pick, which seldom changes the child's item.
   */
  news: 'item' | 'fields' | 'line' | 'pick';
  bearings: Bearings;
  /** Says that the child's data is now out of date. */
  markResolving(this: void): void;
}

/** An instance that declines stays `local`, and one that finds no item becomes `incompatible`. */
type Refusal = { error: unknown; status: 'local' | 'incompatible' };

/** Finds the item that `node` would follow its parent to, and asks its listeners and guards. Moves nothing. */
export async function approach(
  node: Peer & { gate: Gate },
  { offered, origin, news, bearings, markResolving }: Offer,
  attempt: Attempt,
): Promise<{ context: ContextItem | null } | Refusal> {
  const { gate } = node;
  const isLocal = node.state === 'local';
  let status: Refusal['status'] = 'local';
  try {
    if (origin && (news === 'line' || news === 'pick') && !gate.provider.validateContext(origin)) {
      if (news === 'line') markResolving();
      // An app that stays on its item hears nothing. A failure comes again below, where listeners are told of it.
      const found = await attempt.lookUp(gate.resolve(origin, bearings)).catch(() => undefined);
      attempt.check();
      if (found && found === node.current) return { context: found };
      bearings = { ...bearings, found };
    }
    // An app that is local keeps its view while it is asked, and so do the apps inside it.
    if (!isLocal && news !== 'fields') markResolving();
    await gate.ask('onParentContextChanged', { context: offered }, attempt, 'own');
    if (isLocal) {
      if (!isSameId(origin, node.current)) await confirmMove(subtreeOf(node), origin, attempt);
      attempt.check();
      markResolving();
    }

    status = 'incompatible';
    const context = await gate.admit(origin, attempt, { resolve: true }, bearings);
    attempt.check();

    status = 'local';
    if (isSame(context, node.current)) return { context };
    await gate.ask('onCurrentContextChange', { context, cause: 'follow' }, attempt, 'own');
    // An app that is only now getting its first context has nothing to lose by it.
    if (node.current !== undefined) await confirmMove([node], context, attempt);
    return { context };
  } catch (error) {
    return { error, status };
  }
}

import { leaderOf, type Peer } from './peer.ts';
import type { ContextStatus, Current } from './types.ts';

/** How an instance stands to its parent. */
export type Standing =
  /**
   * The two agreed when the parent held `parentContext`, and this instance then started from `origin`.
   * `pickId` is there if its item is on the line through that pick, so that another pick puts it in doubt.
   */
  | { status: 'synced'; parentContext: Current; origin: Current; pickId?: string }
  /** The parent has moved, and this instance is looking for its own item. */
  | { status: 'resolving' }
  /** It holds an item that the parent has not taken, or it has declined to follow. */
  | { status: 'local' }
  /** It found no item of its own for the parent's. */
  | { status: 'incompatible' };

/** This is derived at each read, so there is no moment at which the parent has moved on and it says `synced`. */
export function statusOf(standing: Standing, parent: Peer | undefined, isLoading: boolean): ContextStatus {
  if (standing.status !== 'synced') return standing.status;
  if (isLoading || parent?.current?.id !== standing.parentContext?.id) return 'resolving';
  // An instance that agrees with a parent whose own item is out of date is out of date too.
  const above = parent?.status;
  if (above === 'resolving' || above === 'incompatible') return above;
  const { pickId } = standing;
  return parent && pickId !== undefined && pickId !== leaderOf(parent).chosen?.id ? 'resolving' : 'synced';
}

/** Whether the last agreement was about these same items. Their fields may have changed since. */
export function isInStep(
  standing: Standing,
  offered: Current,
  origin: Current,
): standing is Standing & { status: 'synced' } {
  return (
    standing.status === 'synced' &&
    offered?.id === standing.parentContext?.id &&
    origin?.id === standing.origin?.id
  );
}

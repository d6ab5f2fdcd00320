import { isTransient } from '../support/retry.ts';
import type { IContextProvider } from './contract.ts';
import { answerOf } from './answer.ts';
import { findOnLine } from './line-search.ts';
import type { Line } from './line.ts';
import type { ContextItem, Current } from './types.ts';

/** What decides between the items that an instance could take in place of one that it does not accept. */
export interface Bearings {
  /** The item as it was picked. */
  chosen: Current;
  /** The line through it, if levels are declared. */
  line?: Line;
  /** The instance's own item, where nothing speaks for another. */
  keep?: Current;
  /** The answer, if it has been looked up already. */
  found?: ContextItem;
}

/** The item that an instance with no resolver of its own takes in place of `offered`. */
export async function findItem(
  provider: IContextProvider,
  offered: ContextItem,
  { chosen, line, keep }: Bearings,
  signal: AbortSignal,
): Promise<ContextItem | undefined> {
  const accepts = (item: ContextItem): boolean => provider.validateContext(item);
  const onLine = line && (await findOnLine(line, offered, provider.contextTypes, accepts, signal));
  if (onLine) return onLine;

  // An item on a level comes from the line or not at all, since any other would be a cousin.
  const isOutside = (subject: string | ContextItem): boolean => !line || line.hierarchy.levelOf(subject) < 0;
  const types = provider.contextTypes.filter(isOutside);
  if (types.length === 0 && provider.contextTypes.length > 0) return undefined;
  const relatedTo = async (item: ContextItem): Promise<ContextItem[]> => {
    const filter = { type: types.length > 0 ? types : undefined };
    const related = await answerOf(provider.relatedContexts({ item, filter }), signal);
    return related.filter((other) => (other.id === keep?.id || accepts(other)) && isOutside(other));
  };

  let candidates = await relatedTo(offered);
  if (candidates.length > 1 && chosen && chosen.id !== offered.id) {
    const near = await relatedTo(chosen).catch((error: unknown) => {
      // A service need not know relations for every type, but an outage is no reason to settle for the first.
      if (isTransient(error)) throw error;
      return [];
    });
    const ids = new Set(near.map(({ id }) => id));
    const shared = candidates.filter(({ id }) => ids.has(id));
    if (shared.length > 0) candidates = shared;
  }
  return candidates.find(({ id }) => id === keep?.id) ?? candidates[0];
}

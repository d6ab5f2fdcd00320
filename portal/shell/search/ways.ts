import type { ContextItem, IContextProvider } from '../../../modules/context/index.ts';
import { lineFor } from '../../../modules/context/line.ts';
import { reachLevel } from '../../../modules/context/line-search.ts';
import { INTERNALS } from '../../../modules/context/provider.ts';

export const titleOf = ({ title, id }: ContextItem): string => title || id;

/** The items above one that is on a level, from the top down, as they would be if it were picked now. */
export async function wayTo(
  context: IContextProvider,
  item: ContextItem,
  signal: AbortSignal,
): Promise<ContextItem[]> {
  const { node, hierarchy } = INTERNALS.get(context) ?? {};
  const line = lineFor(hierarchy, item, node?.line);
  const level = hierarchy?.levelOf(item) ?? 0;
  if (!line || level <= 0) return [];
  await reachLevel(line, 0, signal);
  return line.items.slice(0, level).filter((above) => above !== undefined);
}

import type { IContextProvider } from '../../../../modules/context/contract.ts';
import { lineFor } from '../../../../modules/context/line.ts';
import { findOnLine } from '../../../../modules/context/line-search.ts';
import { INTERNALS } from '../../../../modules/context/provider.ts';
import type { ContextItem } from '../../../../modules/context/types.ts';

interface Rules {
  accepts(this: void, item: ContextItem): boolean;
  /** The bundle's own way to resolve, which knows nothing of levels. */
  resolve(item: ContextItem): Promise<ContextItem>;
}

/** Fusion does not tell a provider's types, so this tries one. A validator that throws may yet take a real item. */
function mayTake(type: string, { accepts }: Rules): boolean {
  try {
    return accepts({ id: type, type: { id: type }, title: type, value: {} });
  } catch {
    return true;
  }
}

/** Resolves for a bundle. If the portal has levels, an item on one of them comes from the line or not at all. */
export async function resolveOnLine(
  parent: IContextProvider | undefined,
  offered: ContextItem,
  chosen: ContextItem,
  rules: Rules,
): Promise<ContextItem | undefined> {
  const { hierarchy, node } = INTERNALS.get(parent) ?? {};
  const line = lineFor(hierarchy, chosen, node?.line);
  const types = hierarchy?.levels.filter((level) => mayTake(level, rules)) ?? [];
  if (!line || types.length === 0) return rules.resolve(offered);
  const onLine = await findOnLine(line, offered, types, rules.accepts, new AbortController().signal);
  if (onLine) return onLine;
  const own = await rules.resolve(offered);
  return line.hierarchy.levelOf(own) < 0 ? own : undefined;
}

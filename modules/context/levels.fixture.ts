import { start } from './context.fixture.ts';
import type { ContextConfigBuilderCallback, ContextItem } from './index.ts';

export const LEVELS = ['customer', 'site', 'asset', 'part'];

const TYPES: Record<string, string> = {
  c: 'Customer',
  s: 'Site',
  a: 'Asset',
  p: 'Part',
  k: 'Contract',
  g: 'Group',
};

/** A fictional item. Its first letter gives the type. Contracts (`k`) and groups (`g`) are on no level. */
export function itemOf(id: string): ContextItem {
  return { id, type: { id: TYPES[id.charAt(0)] ?? 'Other' }, title: id, value: {} };
}

/** Each item's children, in the service's order. */
export type Links = Record<string, string[]>;

export function neighboursOf(links: Links, id: string): string[] {
  return [...Object.keys(links).filter((parent) => links[parent]?.includes(id)), ...(links[id] ?? [])];
}

interface Company {
  links: Links;
  /** The root's types. */
  types?: string[];
  /** How many levels are declared. */
  depth?: number;
  /** Gets each request, such as `s1 asset`. The answer waits for what it returns. */
  onRequest?: (request: string, signal: AbortSignal) => unknown;
  configure?: ContextConfigBuilderCallback;
}

/** A root on a service that knows only each item's neighbours, and ignores filters. */
export function company({
  links,
  types = ['customer'],
  depth = 3,
  onRequest,
  configure,
}: Company): ReturnType<typeof start> {
  return start(undefined, (builder) => {
    builder.setContextType(types);
    if (depth > 0) builder.setContextLevels(LEVELS.slice(0, depth));
    builder.setContextClient({
      get: ({ id }) => itemOf(id),
      query: () => [],
      async related({ item, filter }, signal) {
        await onRequest?.(`${item.id} ${filter?.type?.join() ?? 'any'}`, signal);
        return neighboursOf(links, item.id).map(itemOf);
      },
    });
    return configure?.(builder);
  });
}

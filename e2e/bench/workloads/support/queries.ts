import { bothSides, type Library } from './library.ts';

export interface Item {
  id: number;
}

/** Gives an item through a cache that keeps everything fresh, and that fetches keys side by side. */
export interface Lookup<TResult> {
  get(id: number): Promise<TResult>;
  itemOf(result: TResult): Item;
}

export type CreateLookup<TResult> = (load: (id: number) => Promise<Item>) => Lookup<TResult>;

/** Portico sorts and hashes the arguments, as TanStack does. Fusion has no default, and must be given `key`. */
function queryLookups({ Query }: Library, key?: (args: Item) => string): CreateLookup<{ value: Item }> {
  return (load) => {
    const client = { fn: ({ id }: Item) => load(id) };
    const query = new Query<Item, Item>({ client, key, expire: 3_600_000, queueOperator: 'merge' });
    return { get: (id) => query.queryAsync({ id }), itemOf: ({ value }) => value };
  };
}

async function tanstackLookups(): Promise<CreateLookup<Item>> {
  const { QueryClient } = await import('@tanstack/query-core');
  return (load) => {
    const client = new QueryClient();
    return {
      get: (id) => client.fetchQuery({ queryKey: [{ id }], queryFn: () => load(id), staleTime: 3_600_000 }),
      itemOf: (item) => item,
    };
  };
}

/** Makes the three sides of a query workload. */
export function querySides<TArgs extends unknown[], TSample>(
  measure: <TResult>(create: CreateLookup<TResult>, ...args: TArgs) => Promise<TSample>,
) {
  const { portico } = bothSides((library, ...args: TArgs) => measure(queryLookups(library), ...args));
  const { fusion } = bothSides((library, ...args: TArgs) =>
    measure(queryLookups(library, JSON.stringify), ...args),
  );
  return { portico, fusion, tanstack: async (...args: TArgs) => measure(await tanstackLookups(), ...args) };
}

import { Backend } from './backend.fixture.ts';
import { Query, type QueryCtorOptions } from './index.ts';

interface Setup {
  backend: Backend;
  query: Query<string, string>;
  seed: (key: string, value: string) => void;
}

/** A query of text by id, fresh for a minute, whose requests the test answers. */
export function setUp(options: Partial<QueryCtorOptions<string, string>> = {}): Setup {
  const backend = new Backend();
  const query = new Query({ client: { fn: backend.fn }, key: (id) => id, expire: 60_000, ...options });
  const seed = (key: string, value: string): void => query.cache.setItem(key, { value, args: key });
  return { backend, query, seed };
}

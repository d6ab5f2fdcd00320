import { filter, mergeMap, type Observable } from 'rxjs';
import { QueryCacheEvent } from './cache/index.ts';
import { exactly } from './exactly.fixture.ts';
import { operators, Query, QueryCache, QueryClient } from './index.ts';

interface User {
  id: string;
  name: string;
}

declare function fetchUser(args: { id: string }, signal?: AbortSignal): Promise<User>;
declare function fetchUsers(): Promise<User[]>;

// Data and arguments are inferred from the function, or from a client.
const users = new Query({
  client: { fn: fetchUser, options: { retry: { count: 2, delay: 100 } } },
  key: (args) => args.id,
  validate: (entry, args) => entry.value.id === args.id && Date.now() - entry.updated < 1000,
  cache: { trimming: { validate: (entry) => entry.value.name !== '' } },
  queueOperator: (run) => mergeMap(run, 2),
});
exactly<Query<User, { id: string }>>()(users);
exactly<Query<User, { id: string }>>()(new Query({ client: new QueryClient(fetchUser) }));
exactly<Observable<User>>()(users.query({ id: '1' }).pipe(operators.queryValue));
new Query<User, { id: string }>({ client: { fn: (args, signal) => fetchUser(args, signal) } }).complete();

// `status` tells the two results apart.
const result = await users.queryAsync({ id: '1' }, { skipResolve: true });
exactly<User>()(result.value);
if (result.status === 'cache') exactly<{ id: string }>()(result.args);
else exactly<number>()(result.complete);

users.mutate({ id: '1' }, (current) => ({ value: { ...current!, name: 'Planner' }, updated: Date.now() }));
// @ts-expect-error The value must be a user.
users.mutate({ id: '1' }, { value: 'Planner' });
// @ts-expect-error The id must be text.
users.query({ id: 1 });
// @ts-expect-error This query needs its arguments.
users.query();

// An untyped shared cache does not blur the types, and a function without parameters needs no arguments.
const list = new Query({ client: { fn: fetchUsers }, cache: new QueryCache(), key: () => 'users' });
exactly<User[]>()((await list.queryAsync()).value);
exactly<Observable<User[]>>()(list.query().pipe(operators.queryValue));

// An event's `type` narrows its `data`.
users.event$
  .pipe(filter((event) => event.type === 'query_cache_hit'))
  .subscribe((event) => exactly<User>()(event.data.cacheEntry.value));
users.event$
  .pipe(filter((event) => event instanceof QueryCacheEvent))
  .subscribe((event) => exactly<string | undefined>()(event.key));

import type { BehaviorSubject, Observable } from 'rxjs';
import { exactly } from '../query/exactly.fixture.ts';
import {
  type BaseReactiveCommandEvents,
  type BaseReactiveCommandStore,
  CacheInvalidationStrategy,
  type QueryResponse,
  type QueryVaultEvents,
  ReactiveCommandModel,
  ReactiveQueryModel,
  type ReactiveQueryVault,
} from './index.ts';

interface User {
  id: number;
  name: string;
}

declare function fetchUser(id: number): Promise<User>;

// `refresh` may narrow its parameter, and `configs` needs no annotation.
class UserModel extends ReactiveQueryModel<User> {
  // oxlint-disable-next-line typescript/explicit-function-return-type
  protected get configs() {
    return {
      cachTime: 1000,
      initStore: { key: 'default', value: { id: 0, name: 'Viewer' } },
      cacheInvalidationStrategy: CacheInvalidationStrategy.GRACEFUL,
    };
  }

  protected refresh(id: number): Promise<User> {
    return fetchUser(id);
  }
}
exactly<Observable<QueryResponse<User>>>()(new UserModel().query(1, { staleTime: 1000 }));

// A second type argument checks the parameters.
declare const strict: ReactiveQueryModel<User, number>;
// @ts-expect-error The id must be a number.
strict.query('1');
// @ts-expect-error The id must be a number.
strict.storeHandler.invalidateByKey('1');

type Problems = { problems: string[] };

class SaveUser extends ReactiveCommandModel<User, number, Problems, { report(problems: string[]): void }> {
  async mutate(user: User): Promise<number> {
    return user.id;
  }

  // oxlint-disable-next-line typescript/explicit-function-return-type
  protected initExtendedStore() {
    return {
      initExtendedStore: { problems: [] },
      extendedEvents: (store$: BehaviorSubject<BaseReactiveCommandStore<User, Problems>>) => ({
        report: (problems: string[]) => store$.next({ ...store$.value, problems }),
      }),
    };
  }
}

const save = new SaveUser();
exactly<string | undefined>()(save.getModificationValueByKey('name'));
exactly<string[]>()(save.getStore().problems);
exactly<Promise<number>>()(save.mutate(save.getParams()));
save.store.report(['The name is missing.']);
// @ts-expect-error There is no such parameter.
save.updateModificationStore({ email: '' });

// The exported types take Reactive Query's arguments.
save.store satisfies BaseReactiveCommandEvents<User, Problems>;
new UserModel().storeHandler satisfies ReactiveQueryVault<User, undefined>;
declare const vault: QueryVaultEvents<User>;
vault.invalidateByKey(1);

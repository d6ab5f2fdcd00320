import { ReactiveQueryModel } from '../../../modules/model/index.ts';
import { Query } from '../../../modules/query/index.ts';
import type { AppElement } from '../app-element.ts';
import { ContextController, EventController, QueryController, RouteController } from './index.ts';

declare const host: AppElement;

new ContextController(host).value?.id satisfies string | undefined;

const notice = new EventController(host, 'onNotification', ({ detail }) => detail.title satisfies string);
notice.value?.title satisfies string | undefined;

const route = new RouteController(host);
route.match('/item/:id/files/*') satisfies { id: string; '*': string } | undefined;
// @ts-expect-error The pattern captures no such name.
route.match('/item/:id') satisfies { key: string } | undefined;

const lengths = new Query({ client: { fn: async ({ text }: { text: string }) => text.length } });
new QueryController(host, lengths, () => ({ text: 'a' })).value satisfies number | undefined;
new QueryController(
  host,
  () => lengths,
  () => undefined,
).value satisfies number | undefined;
// @ts-expect-error The arguments are the query's.
new QueryController(host, lengths, () => ({ text: 1 }));

class Names extends ReactiveQueryModel<string[]> {
  protected async refresh(): Promise<string[]> {
    return [];
  }
}
new QueryController(host, new Names()).value satisfies string[] | undefined;

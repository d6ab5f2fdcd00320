// All that a page or an app does for an account. Every account asks for the same keys and ids, so a cache that
// outlives one would answer the next.
import { lastValueFrom, type Subscription, take, toArray } from 'rxjs';
import type { AppConfigurator, AppModules } from '../../../modules/app/contract.ts';
import { enableBookmark } from '../../../modules/bookmark/index.ts';
import { enableFeatureFlag } from '../../../modules/feature-flag/index.ts';
import { type IHttpClient, toFetch } from '../../../modules/http/index.ts';
import { ReactiveQueryModel } from '../../../modules/model/index.ts';
import { Query } from '../../../modules/query/index.ts';
import { enableSettings } from '../../../modules/settings/index.ts';

export function configure(configurator: AppConfigurator): void {
  configurator.useFrameworkServiceClient('orders');
  enableSettings(configurator);
  enableBookmark(configurator);
  enableFeatureFlag(configurator, [{ key: 'dense' }]);
}

/** What a page keeps at the top level of its code, from one account to the next. */
export const kept: { client?: IHttpClient } = {};

const load = (path: string, signal?: AbortSignal): Promise<unknown> =>
  (kept.client as IHttpClient).json(path, { signal });
const query = new Query({
  client: { fn: load, options: { retry: { count: 1, delay: 100 } } },
  expire: 60_000,
  queueOperator: 'concat',
});

class Model extends ReactiveQueryModel<unknown, string> {
  protected refresh(path: string, signal?: AbortSignal): Promise<unknown> {
    return load(path, signal);
  }
}
const model = new Model();

type Work = Record<string, (modules: AppModules, mark: string) => Promise<unknown>>;

/** These go through the modules that they are given. */
export const INSTANCE_WORK: Work = {
  'a token': ({ auth }) => auth.acquireAccessToken({ scopes: ['orders'] }),
  'a read': ({ http }) => http.createClient('orders').json('/7'),
  'a write': ({ http }, mark) => http.createClient('orders').json('/7', { method: 'POST', body: { mark } }),
  'a Request': async ({ http }, mark) => {
    const request = new Request('/7', { method: 'POST', body: JSON.stringify({ mark }) });
    return (await toFetch(http.createClient('orders'))(request)).text();
  },
  'a stream': ({ http }) => {
    const events = http.createClient('orders').sse$('/events', null, { reconnect: { delay: 80 } });
    return lastValueFrom(events.pipe(take(2), toArray()));
  },
  "a client's address": async ({ http }) => http.createClient('orders').uri,
  'a service': ({ serviceDiscovery }) => serviceDiscovery.resolveService('orders'),
  'a search': ({ context }) => context.queryContextAsync('project'),
  'a choice by id': ({ context }) => context.setCurrentContextByIdAsync('p1'),
  'a setting': ({ settings }, mark) => settings.updateSettings({ first: mark, second: mark }),
  'the settings': ({ settings }) => settings.getSettings(),
  'a flag': ({ featureFlag }) => featureFlag.toggleFeature({ key: 'dense', enabled: true }),
  'the views': ({ bookmark }) => bookmark.getAllBookmarks(),
};

let views = 0;

export const APP_WORK: Work = {
  ...INSTANCE_WORK,
  'a view': ({ bookmark }, mark) => bookmark.createBookmark({ name: `View ${++views}`, payload: { mark } }),
};

export const LAST_WORK: Work = {
  ...APP_WORK,
  'a choice': ({ context }, mark) =>
    context.setCurrentContextAsync({ id: 'p2', type: { id: 'project' }, title: mark, value: {} }),
  'the account': async ({ auth }) => auth.account,
};

export const PAGE_WORK: Work = {
  ...INSTANCE_WORK,
  "a kept client's write": (_modules, mark) =>
    (kept.client as IHttpClient).json('/7', { method: 'POST', body: { mark } }),
  'a query that is retried': () => query.queryAsync('/flaky'),
  'a query that is queued': () => query.queryAsync('/8'),
};

/** A view on the page outlives the account, and has to show whoever is there at the time. */
export const watchModel = (show: (state: unknown) => void): Subscription =>
  model.query('/9', { staleTime: 60_000 }).subscribe(show);

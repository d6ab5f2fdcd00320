import type { IHttpClient } from 'portico-runtime/http';
import { HttpJsonResponseError } from 'portico-runtime/http/errors';
import { ReactiveCommandModel } from 'portico-runtime/model';
import { Query } from 'portico-runtime/query';
import type { Filter } from './filter.ts';
import type { Changes, OrdersPage, WorkOrder } from './types.ts';

const listPath = (facilityId: string): string => `/facilities/${encodeURIComponent(facilityId)}/orders`;

export const orderPath = (facilityId: string, id: string): string =>
  `${listPath(facilityId)}/${encodeURIComponent(id)}`;

/** The service's own words, where it sent some. */
export const reasonOf = (error: unknown): string =>
  (error instanceof HttpJsonResponseError && (error.data as Partial<Error> | undefined)?.message) ||
  (error as Error).message;

/** Which page of a facility's orders to get. With `id`, it has that order alone. */
export interface PageArgs extends Partial<Filter> {
  facilityId: string;
  page: number;
  sort?: 'priority';
  id?: string;
}

export type OrdersQuery = Query<OrdersPage, PageArgs>;

export function createOrdersQuery(client: IHttpClient): OrdersQuery {
  function fetchPage({ facilityId, ...choices }: PageArgs, signal: AbortSignal): Promise<OrdersPage> {
    const search = new URLSearchParams();
    for (const [name, value] of Object.entries(choices)) if (value) search.set(name, String(value));
    return client.json(`${listPath(facilityId)}?${search}`, { signal, timeout: 30_000 });
  }
  // The list and the open order load side by side.
  return new Query({ client: { fn: fetchPage }, expire: 10_000, queueOperator: 'merge' });
}

const holds = (page: OrdersPage | undefined, id: string): boolean =>
  !!page?.orders.some((order) => order.id === id);

/** Changes an order in each cached page that holds it, under any filter. If `until` fails, the change is undone. */
export function changeOrder(
  query: OrdersQuery,
  id: string,
  changes: Partial<WorkOrder>,
  until?: Promise<unknown>,
): void {
  const change = (order: WorkOrder): WorkOrder => (order.id === id ? { ...order, ...changes } : order);
  query.mutateWhere(
    (_args, page) => holds(page, id),
    (page) => ({ value: { ...page!, orders: page!.orders.map(change) } }),
    { until },
  );
}

/** Saves a change optimistically. Its parameters are the form's draft. */
export class SaveOrderCommand extends ReactiveCommandModel<Changes, WorkOrder> {
  readonly #client: IHttpClient;
  readonly #orders: OrdersQuery;
  #last?: Promise<WorkOrder>;
  readonly #lastByOrder = new Map<string, Promise<WorkOrder>>();

  constructor(client: IHttpClient, orders: OrdersQuery) {
    super();
    this.#client = client;
    this.#orders = orders;
  }

  override async mutate(facilityId: string, id: string, changes: Changes): Promise<WorkOrder> {
    const send = (): Promise<WorkOrder> =>
      this.#client.json(orderPath(facilityId, id), { method: 'PATCH', body: changes });
    // One at a time, so that quick edits reach the service in the order that they were made.
    const request = this.#last?.then(send, send) ?? send();
    this.#last = request;
    this.#lastByOrder.set(id, request);
    changeOrder(this.#orders, id, changes, request);
    this.updateIsLoading(true);
    try {
      const saved = await request;
      // This also reaches the pages that have loaded meanwhile. It must not cover a later edit of the order.
      if (request === this.#lastByOrder.get(id)) changeOrder(this.#orders, id, saved);
      // A page that holds the order is not fetched now, or a row that has left the filter would vanish from under
      // the pointer. The write has made it stale, so it is fetched when the user comes back to it.
      this.#orders.invalidateWhere((_args, page) => !holds(page, id));
      return saved;
    } finally {
      if (request === this.#last) this.updateIsLoading(false);
    }
  }
}

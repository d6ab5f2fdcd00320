import type { IHttpClient } from 'portico-runtime/http';
import { type QueryResponse, ReactiveCommandModel, ReactiveQueryModel } from 'portico-runtime/model';
import { BehaviorSubject, combineLatest, filter, firstValueFrom, map, type Observable } from 'rxjs';
import type { Changes, WorkOrder } from './types.ts';

const pathOf = (facilityId = ''): string => `/facilities/${encodeURIComponent(facilityId)}/orders`;

/** The orders of a facility, as the service has them, with the edits that are on their way laid over. */
export class OrdersModel extends ReactiveQueryModel<WorkOrder[], string> {
  readonly #client: IHttpClient;
  readonly #edits = new BehaviorSubject<(Changes & { id: string })[]>([]);

  constructor(client: IHttpClient) {
    super();
    this.#client = client;
  }

  protected override refresh(facilityId?: string, signal?: AbortSignal): Promise<WorkOrder[]> {
    return this.#client.json(pathOf(facilityId), { signal });
  }

  override query(facilityId?: string): Observable<QueryResponse<WorkOrder[]>> {
    return combineLatest([super.query(facilityId, { staleTime: 10_000 }), this.#edits]).pipe(
      map(([state, edits]) => ({
        ...state,
        data: state.data?.map((order) =>
          Object.assign({}, order, ...edits.filter(({ id }) => id === order.id)),
        ),
      })),
    );
  }

  /** Shows a change at once. The function that it returns takes only this change away again. */
  assume(id: string, changes: Changes): () => void {
    const edit = { ...changes, id };
    this.#edits.next([...this.#edits.value, edit]);
    return () => this.#edits.next(this.#edits.value.filter((other) => other !== edit));
  }

  async reload(facilityId: string): Promise<void> {
    this.storeHandler.invalidateByKey(facilityId);
    await firstValueFrom(this.query(facilityId).pipe(filter(({ isFetching }) => !isFetching)));
  }
}

/** Saves a change optimistically. Its parameters are the form's draft. */
export class SaveOrderCommand extends ReactiveCommandModel<Changes, WorkOrder> {
  readonly #client: IHttpClient;
  readonly #orders: OrdersModel;
  #last?: Promise<WorkOrder>;

  constructor(client: IHttpClient, orders: OrdersModel) {
    super();
    this.#client = client;
    this.#orders = orders;
  }

  override async mutate(facilityId: string, id: string, changes: Changes): Promise<WorkOrder> {
    const withdraw = this.#orders.assume(id, changes);
    const send = (): Promise<WorkOrder> =>
      this.#client.json(`${pathOf(facilityId)}/${encodeURIComponent(id)}`, {
        method: 'PATCH',
        body: changes,
      });
    // One at a time, so that quick edits reach the service in the order that they were made.
    const request = (this.#last = this.#last?.then(send, send) ?? send());
    this.updateIsLoading(true);
    try {
      const saved = await request;
      await this.#orders.reload(facilityId);
      return saved;
    } finally {
      // After a success the list has the change itself. After a failure, this is the rollback.
      withdraw();
      if (request === this.#last) this.updateIsLoading(false);
    }
  }
}

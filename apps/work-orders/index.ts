import { html, nothing, type TemplateResult } from 'lit';
import {
  type AppConfigurator,
  AppElement,
  type AppNotification,
  BookmarkController,
  ContextController,
  FeatureController,
  GuardController,
  QueryController,
  RouteController,
  SettingController,
} from 'portico-runtime';
import { enableFeatureFlag } from 'portico-runtime/feature-flag';
import { HttpJsonResponseError } from 'portico-runtime/http/errors';
import { Query } from 'portico-runtime/query';
import type { Duty } from '../platform/roster.ts';
import { FacilitySearch } from './facility-search.ts';
import { byPriority, type Filter, filterBar, NO_FILTER, passes, readFilter } from './filter.ts';
import { createOrdersQuery, type OrdersQuery, SaveOrderCommand } from './models.ts';
import { controls, styles } from './styles.ts';
import type { Changes, WorkOrder } from './types.ts';
import { badges, factsOf, orderForm, orderRow } from './views.ts';

/** The service's own words, where it sent some. */
const reasonOf = (error: unknown): string =>
  (error instanceof HttpJsonResponseError && (error.data as Partial<Error> | undefined)?.message) ||
  (error as Error).message;

/** A facility's work orders: a list at `/`, and a form at `/orders/:id`. */
export default class WorkOrders extends AppElement {
  static override styles = [controls, styles];
  static override elements = { 'work-orders-facility-search': FacilitySearch };

  static override configure(configurator: AppConfigurator): void {
    // When the portal is on a project, the runtime resolves that to one of its facilities.
    configurator.configureContext((builder) => builder.setContextType(['facility']));
    configurator.useFrameworkServiceClient('work-orders');
    enableFeatureFlag(configurator, [
      { key: 'urgent-first', title: 'High priority first', description: 'Otherwise by due date.' },
    ]);
  }

  #query!: OrdersQuery;
  #command!: SaveOrderCommand;
  readonly #context = new ContextController(this);
  readonly #route = new RouteController(this);
  readonly #orders = new QueryController(
    this,
    () => this.#query,
    () => this.#context.value?.id,
    { refetchOnFocus: true, refetchOnReconnect: true },
  );
  /** From the company's own module, which the app inherits. It waits for the orders, whose token should come first. */
  readonly #onCall = new QueryController(
    this,
    new Query<Duty, 'now'>({ client: { fn: () => this.modules.roster.onCall() } }),
    () => this.#orders.value && 'now',
  );
  readonly #guard = new GuardController(this, {
    isDirty: () => this.#command.getStore().isLoading || this.#hasEdits,
    // A saved view may lead to the very order that is open.
    onDiscard: () => this.#discard(),
  });
  /** Where the draft belongs. It outlives the form, which is hidden while a new context resolves. */
  #place: { facilityId?: string; order?: WorkOrder; path?: string } = {};
  #problem?: string;
  #filter = NO_FILTER;
  readonly #compact = new SettingController(this, 'compact', false);
  readonly #urgentFirst = new FeatureController(this, 'urgent-first');

  constructor() {
    super();
    new BookmarkController<{ filter: Filter }>(this, {
      save: () => ({ filter: this.#filter }),
      restore: ({ filter }) => this.#setFilter(readFilter(filter)),
    });
  }

  override connectedCallback(): void {
    if (!this.#query) {
      const client = this.modules.http.createClient('work-orders');
      this.#query = createOrdersQuery(client);
      this.#command = new SaveOrderCommand(client, this.#query);
      this.#command.subscribeToParam().subscribe(() => this.requestUpdate());
    }
    super.connectedCallback();
  }

  override willUpdate(): void {
    const facilityId = this.modules.context.currentContext?.id;
    const path = this.#route.path.pathname;
    if (facilityId !== this.#place.facilityId || path !== this.#place.path) {
      // The link that had the focus is removed with the old view, so the focus moves to the new title.
      if (this.hasUpdated && path !== this.#place.path) void this.#focusTitle();
      this.#place = { facilityId, path };
      this.#discard();
    }
    this.#place.order = this.#order ?? this.#place.order;
  }

  override render(): TemplateResult {
    const order = this.#order;
    const facility = this.#context.value;
    const duty = this.#onCall.value;
    const title = order?.title ?? facility?.title ?? 'Work orders';
    const subtitle = order
      ? `${factsOf(order)} · ${facility?.title}`
      : facility && 'Work orders · Fictional data';
    return html`
      ${order ? html`<a class="back" href=${this.#route.href('/')}>← All work orders</a>` : nothing}
      <header>
        <div>
          ${
            this.env.basename === '/'
              ? html`<h2 id="title" tabindex="-1">${title}</h2>`
              : html`<h1 id="title" tabindex="-1">${title}</h1>`
          }
          <p>${subtitle}</p>
          <p class="on-call">${duty && `On call: ${duty.role}, ${duty.phone}`}</p>
        </div>
        ${order ? badges(order) : html`<work-orders-facility-search></work-orders-facility-search>`}
      </header>
      ${this.#problem ? html`<p class="card problem" role="alert">${this.#problem}</p>` : nothing}
      ${this.#orders.error ? this.#renderError() : nothing}
      ${order ? this.#renderForm(order) : this.#renderList()}
    `;
  }

  get #order(): WorkOrder | undefined {
    const id = this.#route.match('/orders/:id')?.id;
    return this.#orders.value?.find((order) => order.id === id);
  }

  get #hasEdits(): boolean {
    const draft = Object.entries(this.#command.getParams());
    return draft.some(([field, value]) => value !== this.#place.order?.[field as keyof Changes]);
  }

  #renderError(): TemplateResult {
    return html`
      <p class="card problem" role="alert">
        The work orders could not be loaded. ${reasonOf(this.#orders.error)}
        <button @click=${() => this.#orders.refresh()}>Try again</button>
      </p>
    `;
  }

  #renderList(): unknown {
    const { value: orders, status } = this.#orders;
    if (!orders) {
      const loading = status === 'loading' || this.#context.status === 'resolving';
      const message = loading
        ? 'Loading the work orders…'
        : 'Choose a project or a facility to see its work orders.';
      return status === 'error' ? nothing : html`<p class="card empty" role="status">${message}</p>`;
    }
    const missing = this.#route.match('/orders/:id')?.id;
    const row = (order: WorkOrder): TemplateResult =>
      orderRow(order, this.#route.href(`/orders/${encodeURIComponent(order.id)}`), (changes) =>
        this.#save(order, changes),
      );
    const shown = orders.filter((order) => passes(order, this.#filter));
    if (this.#urgentFirst.enabled) shown.sort(byPriority);
    const compact = this.#compact.value;
    return html`
      ${missing ? html`<p role="status">${missing} is not at this facility. These are.</p>` : nothing}
      ${filterBar({
        filter: this.#filter,
        compact,
        onFilter: (filter) => this.#setFilter(filter),
        onCompact: (chosen) => this.#compact.set(chosen),
      })}
      ${
        shown.length > 0
          ? html`<ul class="card ${compact ? 'compact' : ''}" aria-label="Work orders">${shown.map(row)}</ul>`
          : html`<p class="card empty" role="status">No work order matches the filter.</p>`
      }
    `;
  }

  #setFilter(filter: Filter): void {
    this.#filter = filter;
    this.requestUpdate();
  }

  #renderForm(order: WorkOrder): TemplateResult {
    const { params: draft, isLoading } = this.#command.getStore();
    const unsavedNote = this.#guard.dirty ? 'Unsaved changes' : '';
    return orderForm({ ...order, ...draft }, isLoading ? 'Saving…' : unsavedNote, {
      edit: (changes) => this.#command.updateModificationStore(changes),
      save: () => {
        if (this.#hasEdits) void this.#save(order, this.#command.getParams());
      },
      discard: () => this.#discard(),
    });
  }

  async #save(order: WorkOrder, changes: Changes): Promise<void> {
    const { event } = this.modules;
    const facilityId = this.#place.facilityId ?? '';
    this.#problem = undefined;
    try {
      const request = await event.dispatchEvent('onWorkOrderSave', {
        detail: { order, changes },
        cancelable: true,
      });
      if (request.canceled) throw new Error('The page around this app has blocked the change.');
      const saved = await this.#command.mutate(facilityId, order.id, changes);
      // What was typed while the request ran is a new draft, and stays.
      if (this.#command.getParams() === changes) this.#command.resetStore();
      void event.dispatchEvent('onWorkOrderSaved', { detail: { order: saved } });
      this.#notify({ level: 'success', title: `${saved.id} saved`, message: saved.title });
    } catch (error) {
      const [title, message] = [`${order.id} was not saved`, reasonOf(error)];
      this.#problem = `${title}. ${message}`;
      this.#notify({ level: 'error', title, message });
    }
    this.requestUpdate();
  }

  #discard(): void {
    this.#problem = undefined;
    this.#command.resetStore();
  }

  #notify(detail: AppNotification): void {
    void this.modules.event.dispatchEvent('onNotification', { detail });
  }

  async #focusTitle(): Promise<void> {
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>('#title')?.focus();
  }
}

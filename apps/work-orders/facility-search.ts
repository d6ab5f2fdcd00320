import { css, html, LitElement, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { ContextController, type ContextItem } from 'portico-runtime';
import { from, type Subscription, switchMap, timer } from 'rxjs';
import { controls } from './styles.ts';

const TYPING_PAUSE_MS = 150;

/** Escape closes this dialog, and must not also close one that a host page has put around the app. */
function keepEscape(event: KeyboardEvent): void {
  if (event.key === 'Escape') event.stopPropagation();
}

/** Picks any facility. As an element inside the app, its controller finds the app's modules by itself. */
export class FacilitySearch extends LitElement {
  static override styles = [
    controls,
    css`
      dialog { width: min(30em, 100vw - 32px); max-width: none; margin-top: 10vh; padding: 20px;
        color: inherit; box-shadow: var(--portico-shadow); }
      ::backdrop { background: #0007; }
      form { display: flex; align-items: end; gap: 8px; }
      label { flex: auto; }
      p { margin-block: 12px 4px; font-size: 0.9em; color: var(--portico-text-muted); }
      ul { height: min(20em, 50vh); margin: 0 -10px; overflow: auto; }
      li button { width: 100%; padding-inline: 10px; border: 0; font-weight: normal; text-align: start;
        outline-offset: -2px; }
    `,
  ];

  readonly #context = new ContextController(this);
  #search?: Subscription;
  #found: ContextItem[] = [];
  #note = '';

  override render(): TemplateResult {
    return html`
      <button aria-haspopup="dialog" @click=${() => this.#open()}>Change facility</button>
      <dialog class="card" aria-label="Change facility" closedby="any" @keydown=${keepEscape}
        @close=${() => this.#search?.unsubscribe()}>
        <form role="search" @submit=${(event: Event) => this.#submit(event)}>
          <label>
            Search facilities
            <input type="search" @input=${({ target }: { target: HTMLInputElement }) => this.#find(target.value)} />
          </label>
          <button type="button" @click=${() => this.#dialog.close()}>Close</button>
        </form>
        <p role="status">${this.#note}</p>
        <ul>
          ${repeat(
            this.#found,
            ({ id }) => id,
            (item) => html`
              <li><button @click=${() => this.#pick(item)}>${item.title} <small>${item.subTitle}</small></button></li>`,
          )}
        </ul>
      </dialog>
    `;
  }

  get #dialog(): HTMLDialogElement {
    return this.renderRoot.querySelector('dialog') as HTMLDialogElement;
  }

  #open(): void {
    this.#dialog.querySelector('form')?.reset();
    this.#show([], 'Searching…');
    this.#find('');
    this.#dialog.showModal();
  }

  /** Until something is typed, the list holds the facilities of the present project. */
  #find(typed: string): void {
    const { provider, value } = this.#context;
    if (!provider) return;
    const projectId = typed.trim() ? undefined : (value?.value.projectId as string | undefined);
    const found = projectId
      ? from(provider.getContextAsync(projectId)).pipe(
          switchMap((item) => provider.relatedContexts({ item, filter: { type: ['facility'] } })),
        )
      : timer(TYPING_PAUSE_MS).pipe(switchMap(() => provider.queryContext(typed)));
    const scope = projectId ? 'In this project' : 'Best matches in all projects';
    // Unsubscribing aborts the request for the earlier text, so a late answer cannot win.
    this.#search?.unsubscribe();
    this.#search = found.subscribe({
      next: (items) => this.#show(items, items.length > 0 ? scope : `No facility matches “${typed}”.`),
      error: (error: Error) => this.#show([], `The search failed. ${error.message}`),
    });
  }

  #submit(event: Event): void {
    event.preventDefault();
    this.#dialog.querySelector<HTMLElement>('li button')?.focus();
  }

  /** The choice goes up to the portal, which takes the facility's project and tells the other apps. */
  async #pick(item: ContextItem): Promise<void> {
    try {
      await this.#context.provider?.setCurrentContextAsync(item);
      this.#dialog.close();
    } catch (error) {
      this.#show(this.#found, (error as Error).message);
    }
  }

  #show(found: ContextItem[], note: string): void {
    this.#found = found;
    this.#note = note;
    this.requestUpdate();
  }
}

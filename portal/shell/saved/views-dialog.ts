import { html, type LitElement, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { AppModules } from '../../../modules/app/contract.ts';
import { type BookmarkProvider, bookmarksOf, MAX_NAME_LENGTH } from '../../../modules/bookmark/provider.ts';
import type { Bookmark } from '../../../modules/bookmark/types.ts';
import { ordinaryLink } from '../../../modules/navigation/links.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { icon } from '../ui/icons.ts';
import type { Shell } from './shell.ts';
import type { ViewLinks } from './view-links.ts';
import { type Action, actionButton, detailOf, viewTile } from './view-parts.ts';

interface DialogState {
  /** What is typed as the name of the present view. */
  name: string;
  /** The row that shows a field or a question in place of its view. */
  row?: { action: Action; id: string };
  /** The latest reading of the list. A failure is in the provider's `error`, which the dialog shows. */
  listed: Promise<unknown>;
  /** A name whose saving has failed. The view may have arrived all the same. */
  inDoubt?: string;
  busy?: boolean;
  problem?: { title: string; message: string };
  /** What has just been done, for a screen reader as well. */
  done?: string;
}

const FOR_THE_PAGE =
  'This portal does not know who you are, so your views last only until you reload or close the page.';

/** Saves the present view, and renames, shares and deletes those that are saved. A failure keeps what was typed. */
export class ViewsDialog {
  readonly #shell: Shell;
  readonly #bookmarks: BookmarkProvider;
  readonly #links: ViewLinks;
  /** Present while the dialog is open. */
  #state?: DialogState;

  constructor(shell: Shell, bookmarks: BookmarkProvider, links: ViewLinks) {
    this.#shell = shell;
    this.#bookmarks = bookmarks;
    this.#links = links;
    // Back can leave the view that was about to be saved.
    const { navigation } = shell.modules;
    shell.subscription.add(
      navigation.state$.subscribe(({ action }) => action !== 'REPLACE' && this.#close()),
    );
  }

  async open(): Promise<void> {
    if (this.#state) return;
    this.#state = { name: '', listed: this.#readList() };
    await this.#show({});
    this.#find<HTMLDialogElement>('saved')?.showModal();
  }

  render(): TemplateResult | typeof nothing {
    const state = this.#state;
    if (!state) return nothing;
    const { bookmarks, status, error } = this.#bookmarks;
    const app = this.#shell.openApp();
    const problem =
      state.problem ?? (error && { title: 'The list could not be loaded.', message: error.message });
    const empty =
      status === 'loading' ? 'Loading…' : 'Views that you save show here, in the launcher and in Go to.';
    return html`
      <dialog id="saved" part="dialog" class="floating" aria-labelledby="saved-title" aria-busy=${!!state.busy}
        @close=${() => this.#close()} @keydown=${this.#onKey}>
        <div class="heading">
          <h2 id="saved-title">Saved views</h2>
          <button id="saved-close" class="round" aria-label="Close" @click=${() => this.#close()}>${icon('close')}</button>
        </div>
        ${app?.state === 'ready' && app.modules ? this.#renderForm(state, app.appKey, app.modules) : nothing}
        ${this.#bookmarks.lastsForPage ? html`<p class="none">${FOR_THE_PAGE}</p>` : nothing}
        <div role="alert">${problem ? html`<p class="problem"><b>${problem.title}</b> ${problem.message}</p>` : nothing}</div>
        ${bookmarks.length === 0 && !error ? html`<p class="none">${empty}</p>` : nothing}
        <ul class="saved" ?hidden=${bookmarks.length === 0}>
          ${repeat(
            bookmarks,
            ({ id }) => id,
            (view) =>
              html`<li>${this.#renderRow(view, state.row?.id === view.id ? state.row.action : undefined)}</li>`,
          )}
        </ul>
        <div role="status">${state.done ? html`<p class="done">${state.done}</p>` : nothing}</div>
      </dialog>`;
  }

  #renderForm({ name }: DialogState, appKey: string, modules: AppModules): TemplateResult {
    const namesake = this.#namesakeOf(appKey, name);
    return html`
      <form class="save" @submit=${submitting(() => this.#save(modules, appKey, name.trim(), !!namesake))}>
        <label for="saved-name" class="caption">Name for this view</label>
        <input id="saved-name" required autofocus autocomplete="off" maxlength=${MAX_NAME_LENGTH}
          @input=${({ target }: Event) => this.#show({ name: (target as HTMLInputElement).value })}>
        <button class="button primary">${namesake ? 'Replace' : 'Save'}</button>
      </form>`;
  }

  #renderRow(view: Bookmark, action: Action | undefined): TemplateResult {
    const cancel = html`
      <button id="saved-cancel" type="button" class="button" @click=${() => this.#leaveRow()}>
        ${action === 'link' ? 'Done' : 'Cancel'}
      </button>`;
    if (action === 'rename') {
      return html`
        <form class="step" @submit=${submitting(() => this.#rename(view))}>
          <input id="saved-field" aria-label="New name" required autocomplete="off" maxlength=${MAX_NAME_LENGTH}
            value=${view.name}>
          <button class="button primary">Rename</button>${cancel}
        </form>`;
    }
    if (action === 'link') {
      return html`
        <div class="step">
          <input id="saved-field" aria-label="Link to ${view.name}" readonly value=${this.#urlOf(view)}>
          ${view.isOwn ? html`<button class="button" @click=${() => this.#stopSharing(view)}>Stop sharing</button>` : nothing}
          ${cancel}
        </div>`;
    }
    if (action === 'delete') {
      const verb = view.isOwn ? 'Delete' : 'Remove';
      return html`
        <div class="step" role="group" aria-labelledby="saved-question">
          <p id="saved-question">${verb} “${view.name}”?</p>
          <button class="button danger" @click=${() => this.#delete(view)}>${verb}</button>${cancel}
        </div>`;
    }
    return this.#renderView(view);
  }

  #renderView(view: Bookmark): TemplateResult {
    const { apps } = this.#shell;
    const onClick = (event: MouseEvent): void => {
      if (!ordinaryLink(event)) return;
      event.preventDefault();
      this.#close();
      void this.#links.open(view);
    };
    const enter = (action: Action) => () =>
      this.#show({ row: { action, id: view.id } }, 'saved-field', 'saved-cancel');
    return html`
      <a class="row" href=${apps.get(view.appKey) ? this.#links.hrefOf(view) : nothing} @click=${onClick}>
        ${viewTile()}
        <span class="lines"><span>${view.name}</span> <small>${detailOf(view, apps)}</small></span>
        ${view.isShared ? html`<span class="tag">${view.isOwn ? 'Shared' : view.createdBy.name}</span>` : nothing}
      </a>
      ${this.#bookmarks.canShareBookmarks ? actionButton('link', 'Copy link', view, () => this.#share(view)) : nothing}
      ${view.isOwn ? actionButton('rename', 'Rename', view, enter('rename')) : nothing}
      ${actionButton('delete', view.isOwn ? 'Delete' : 'Remove', view, enter('delete'))}`;
  }

  /** Resolves when the list is read or has failed, or the page closes and can wait no longer. */
  #readList(): Promise<unknown> {
    return new Promise((resolve) => {
      addEventListener('pagehide', resolve);
      void this.#bookmarks
        .getAllBookmarks()
        .then(resolve, resolve)
        .then(() => removeEventListener('pagehide', resolve));
    });
  }

  #namesakeOf(appKey: string, name: string): Bookmark | undefined {
    return this.#bookmarks.bookmarks.find(
      (view) => view.isOwn && view.appKey === appKey && view.name === name.trim(),
    );
  }

  /** `replacing` is what the button said. The list may have been out of date then. */
  #save(modules: AppModules, appKey: string, name: string, replacing: boolean): Promise<void> {
    return this.#attempt('The view was not saved.', async (state) => {
      const { pathname } = this.#shell.modules.navigation.path;
      const isRetry = state.inDoubt === name;
      await (isRetry ? this.#readList() : state.listed);
      const namesake = this.#namesakeOf(appKey, name);
      if (namesake && !replacing && !isRetry) {
        throw new Error('You already have a view of this name. Press Replace, or choose another name.');
      }
      if (
        this.#shell.openApp()?.modules !== modules ||
        this.#shell.modules.navigation.path.pathname !== pathname
      ) {
        throw new Error('You left it before the list of views had loaded. Go back to it, and save it again.');
      }
      const ofApp = bookmarksOf(modules);
      state.inDoubt = name;
      // Nothing stays of the old payload, also where the app now has nothing to add.
      const view = (await (namesake
        ? ofApp.updateBookmark<unknown>(namesake.id, { payload: null })
        : ofApp.createBookmark({ name }))) as Bookmark;
      if (this.#links.namedId && this.#shell.openApp()?.modules === modules) await this.#links.name(view);
      if (state === this.#state) this.#close();
      this.#shell.host.notify({ title: 'View saved', message: view.name, level: 'success' });
    });
  }

  #rename({ id }: Bookmark): Promise<void> {
    const name = this.#find<HTMLInputElement>('saved-field')?.value;
    return this.#attempt('The view was not renamed.', async () => {
      await this.#bookmarks.updateBookmark(id, { name });
      await this.#leaveRow();
    });
  }

  #delete({ id, name, isOwn }: Bookmark): Promise<void> {
    return this.#attempt('The view is still there.', async () => {
      await (isOwn ? this.#bookmarks.deleteBookmark(id) : this.#bookmarks.removeBookmarkAsFavorite(id));
      if (this.#links.namedId === id) await this.#links.name(null);
      await this.#show({ row: undefined, done: `“${name}” is gone.` }, 'saved-name', 'saved-close');
    });
  }

  #share(view: Bookmark): Promise<void> {
    return this.#attempt('The view was not shared.', async () => {
      const shared = view.isOwn ? await this.#bookmarks.updateBookmark(view.id, { isShared: true }) : view;
      const advice = (await copy(this.#urlOf(shared))) ? 'Link copied.' : 'Copy the link.';
      const done = `${advice} Other users of this portal can open “${view.name}” with it.`;
      await this.#show({ row: { action: 'link', id: view.id }, done }, 'saved-field');
    });
  }

  #stopSharing({ id }: Bookmark): Promise<void> {
    return this.#attempt('The view is still shared.', async () => {
      await this.#bookmarks.updateBookmark(id, { isShared: false });
      await this.#leaveRow('Only you can open the view now.');
    });
  }

  /** Runs one change at a time. If the dialog has been closed meanwhile, a failure is told as a notification. */
  async #attempt(title: string, change: (state: DialogState) => Promise<void>): Promise<void> {
    const state = this.#state;
    if (!state || state.busy) return;
    void this.#show({ busy: true, problem: undefined, done: undefined });
    try {
      await change(state);
    } catch (error) {
      const { host, modules } = this.#shell;
      state.problem = { title, message: messageOf(error) };
      modules.app.report({ level: 'warning', phase: 'portal', error });
      if (state !== this.#state) host.notify({ ...state.problem, level: 'error' });
    }
    state.busy = false;
    this.#shell.host.onChange();
  }

  #leaveRow(done?: string): Promise<void> {
    const row = this.#state?.row;
    return this.#show({ row: undefined, problem: undefined, done }, `${row?.action}-${row?.id}`);
  }

  /** Renders a change of state, and then focuses the first of the given elements that is there. */
  async #show(changes: Partial<DialogState>, ...focusIds: string[]): Promise<void> {
    if (!this.#state) return;
    Object.assign(this.#state, changes);
    this.#shell.host.onChange();
    await (this.#shell.host.element as LitElement).updateComplete;
    const target = focusIds.map((id) => this.#find(id)).find(Boolean);
    target?.focus();
    if (target instanceof HTMLInputElement) target.select();
  }

  #close(): void {
    if (!this.#state) return;
    this.#state = undefined;
    this.#find<HTMLDialogElement>('saved')?.close();
    this.#shell.host.onChange();
  }

  #urlOf(view: Bookmark): string {
    return new URL(this.#links.hrefOf(view), location.href).href;
  }

  #find<T extends HTMLElement>(id: string): T | null {
    return (this.#shell.host.element.shadowRoot?.getElementById(id) ?? null) as T | null;
  }

  /** Escape ends a row's step first, and the dialog only after that. */
  readonly #onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || event.isComposing || !this.#state?.row) return;
    event.preventDefault();
    void this.#leaveRow();
  };
}

function submitting(run: () => unknown): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    run();
  };
}

/** Gives whether it worked. A page on plain http has no clipboard, and a browser may refuse it. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

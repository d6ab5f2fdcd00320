import { html, nothing, type TemplateResult } from 'lit';
import { BookmarkProvider } from '../../../modules/bookmark/provider.ts';
import type { Bookmark } from '../../../modules/bookmark/types.ts';
import { scopeOf } from '../../../modules/user-data/scope.ts';
import { fold } from '../search/app-index.ts';
import type { OptionGroup } from '../search/option-list.ts';
import type { Shell } from './shell.ts';
import { detailOf, viewTile } from './view-parts.ts';
import { ViewLinks } from './view-links.ts';
import { ViewsDialog } from './views-dialog.ts';

export { styles } from './saved.styles.ts';

const MAX_SHORTCUTS = 8;
const MAX_MATCHES = 6;

/** The account's saved views, as the launcher and the palette list them. */
export class SavedViews {
  readonly dialog: ViewsDialog;
  readonly links: ViewLinks;
  readonly #shell: Shell;
  readonly #bookmarks: BookmarkProvider;

  constructor(shell: Shell) {
    const { modules, host, subscription } = shell;
    const bookmarks = new BookmarkProvider(scopeOf(modules), modules.navigation);
    this.#shell = shell;
    this.#bookmarks = bookmarks;
    subscription.add(() => bookmarks.dispose());
    bookmarks.bookmarks$.subscribe(() => host.onChange());
    bookmarks.status$.subscribe(() => {
      const { error } = bookmarks;
      if (error) modules.app.report({ level: 'error', phase: 'portal', error });
      host.onChange();
    });
    this.links = new ViewLinks(shell, bookmarks);
    this.dialog = new ViewsDialog(shell, bookmarks, this.links);
  }

  /** The views that hold every word, in their name or that of their app or context, and that can be opened. */
  search(query: string): Bookmark[] {
    const { apps } = this.#shell;
    const words = fold(query).split(/\s+/);
    return this.#bookmarks.bookmarks.filter((view) => {
      const text = fold(`${view.name} ${detailOf(view, apps)}`);
      return apps.get(view.appKey) && words.every((word) => text.includes(word));
    });
  }

  /** For the launcher's side. */
  renderShortcuts(): TemplateResult | typeof nothing {
    const { bookmarks, status } = this.#bookmarks;
    if (bookmarks.length === 0 && status !== 'error') return nothing;
    const views = this.search('');
    return html`
      <nav class="saved" aria-label="Saved views">
        <div class="heading">
          <h2 class="caption">Saved views</h2>
          <button aria-haspopup="dialog" @click=${() => this.dialog.open()}>
            ${views.length > MAX_SHORTCUTS ? `Show all ${views.length}` : 'Manage'}
          </button>
        </div>
        ${bookmarks.length === 0 ? html`<p>They could not be loaded.</p>` : nothing}
        ${this.#renderLinks(views.slice(0, MAX_SHORTCUTS))}
      </nav>`;
  }

  /** For the launcher's search. */
  renderMatches(views: Bookmark[]): TemplateResult | typeof nothing {
    if (views.length === 0) return nothing;
    return html`
      <h2 class="caption">${views.length} saved ${views.length === 1 ? 'view' : 'views'}</h2>
      <div class="saved matches">${this.#renderLinks(views.slice(0, 2 * MAX_MATCHES))}</div>`;
  }

  /** For the palette. `onChoose` closes it. */
  options(query: string, onChoose: () => void): OptionGroup {
    const { apps } = this.#shell;
    const options = this.search(query)
      .slice(0, MAX_MATCHES)
      .map((view) => ({
        key: `view ${view.id}`,
        tile: viewTile(),
        label: view.name,
        detail: detailOf(view, apps),
        choose: () => {
          onChoose();
          void this.links.open(view);
        },
      }));
    return { label: 'Saved views', options };
  }

  #renderLinks(views: Bookmark[]): TemplateResult | typeof nothing {
    if (views.length === 0) return nothing;
    const link = (view: Bookmark): TemplateResult => html`
      <li>
        <a class="row" href=${this.links.hrefOf(view)}>
          ${viewTile()}
          <span class="lines"><span>${view.name}</span> <small>${detailOf(view, this.#shell.apps)}</small></span>
        </a>
      </li>`;
    return html`<ul>${views.map(link)}</ul>`;
  }
}

import { html, nothing, type TemplateResult } from 'lit';
import { pageBasename } from '../../../modules/navigation/urls.ts';
import type { Session } from '../session.ts';
import { icon } from '../ui/icons.ts';
import type { AccountMenu } from './account-menu.ts';

interface Header {
  /** Absent until the tree has started. */
  session?: Session;
  title: string;
  accountMenu: AccountMenu;
  onSearch: () => void;
  onSkip: () => void;
}

function renderTools(session: Session, { accountMenu, onSearch }: Header): TemplateResult {
  const apple = /Mac|iPhone|iPad/.test(navigator.userAgent);
  const picker = html`
    <portico-context-picker part="context" .preferences=${session.preferences}></portico-context-picker>`;
  return html`
    ${session.hasContexts ? picker : nothing}
    <button part="search" aria-label="Go to" aria-haspopup="dialog" aria-keyshortcuts="Control+K Meta+K"
      @click=${onSearch}>
      ${icon('search')}<span>Go to</span><kbd aria-hidden="true">${apple ? '⌘' : 'Ctrl'} K</kbd>
    </button>
    <slot name="actions"></slot>
    ${accountMenu.render(session)}`;
}

export function renderHeader(header: Header): TemplateResult {
  const { session, title, onSkip } = header;
  const place = session?.app?.displayName;
  // A fragment cannot reach into a shadow root, and would resolve against <base>.
  const skip = (event: Event): void => {
    event.preventDefault();
    onSkip();
  };
  return html`
    <div class="bar">
      <a class="skip button primary" href="#main" @click=${skip}>Skip to content</a>
      <div class="brand">
        <a href=${session?.hrefOf() ?? pageBasename()} aria-label="Home"
          aria-current=${session?.route.page === 'home' ? 'page' : nothing}>
          <slot name="logo"><span class="mark">${icon('logo')}</span></slot>
        </a>
        <span part="title" class="clipped">${title}</span>
      </div>
      <div class="place clipped">${place ? html`<span>${place}</span>` : nothing}</div>
      ${session ? renderTools(session, header) : nothing}
    </div>`;
}

/** Browsers take what is under a sticky header for visible, and so do not scroll when Tab reaches it. */
export function revealFocused(event: KeyboardEvent): void {
  if (event.key !== 'Tab') return;
  const path = event.composedPath() as Partial<Element>[];
  const [focused] = path as [Element];
  const header = (event.currentTarget as Element).previousElementSibling as Element;
  if (path.some((node) => node.matches?.('dialog, [popover]'))) return;
  const { top, bottom } = focused.getBoundingClientRect();
  const covered = header.getBoundingClientRect().bottom;
  if (top < covered && bottom > 0 && bottom < 2 * covered) scrollBy(0, top - covered - 16);
}

/** Conditions that last, and that concern the whole page. */
export function renderBanners(session: Session | undefined, online: boolean): TemplateResult {
  const auth = session?.modules.auth;
  // Where nobody may go on signed out, the page itself asks.
  const asks = auth?.interactionRequired && (auth.account || !auth.required);
  const offline = html`
    <div part="banner">${icon('offline')}<p>You are offline. What you see may be out of date.</p></div>`;
  const signIn = html`
    <div part="banner">
      ${icon('lock')}
      <p>${auth?.account ? 'Sign in again to continue. Your work is still here.' : 'Sign in to continue.'}</p>
      <button class="button primary" @click=${() => session?.signIn()}>Sign in</button>
    </div>`;
  return html`<div aria-live="polite">${online ? nothing : offline}${asks ? signIn : nothing}</div>`;
}

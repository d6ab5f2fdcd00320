import { html, nothing, type ReactiveControllerHost, type TemplateResult } from 'lit';
import type { AuthAccount } from '../../../modules/auth/types.ts';
import { THEMES } from '../preferences/format.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { Session } from '../session.ts';
import { Dropdown } from '../ui/dropdown.ts';
import { type IconName, icon } from '../ui/icons.ts';
import { initialsOf } from '../ui/initials.ts';

const THEME_NAMES = { system: 'System', light: 'Light', dark: 'Dark' };

const nameOf = (account: AuthAccount): string => account.name || account.username;

function renderAccount(account: AuthAccount): TemplateResult {
  return html`
    <div class="identity">
      <div class="lines"><b>${nameOf(account)}</b> <small>${account.username}</small></div>
      <ul aria-label="Roles" ?hidden=${account.roles.length === 0}>
        ${account.roles.map((role) => html`<li class="tag">${role}</li>`)}
      </ul>
    </div>`;
}

function renderThemes(preferences: Preferences): TemplateResult {
  return html`
    <div class="themes" role="radiogroup" aria-labelledby="theme">
      <div id="theme" class="caption">Theme</div>
      <div class="segments">
        ${THEMES.map(
          (theme) => html`
            <label>
              <input type="radio" name="theme" .checked=${theme === preferences.values.theme}
                @change=${() => preferences.setTheme(theme)}>${THEME_NAMES[theme]}
            </label>`,
        )}
      </div>
    </div>`;
}

export class AccountMenu {
  readonly #dropdown: Dropdown;
  readonly #onInspect: () => void;

  constructor(host: ReactiveControllerHost, onInspect: () => void) {
    this.#dropdown = new Dropdown(host);
    this.#onInspect = onInspect;
  }

  render(session: Session): TemplateResult {
    const { account } = session.modules.auth;
    const { open } = this.#dropdown;
    return html`
      <div>
        <button part="account" popovertarget="account" aria-haspopup="dialog" aria-expanded=${open}
          aria-label=${account ? `Account: ${nameOf(account)}` : 'Account and settings'}>
          ${account ? initialsOf(nameOf(account)) : icon('person')}
        </button>
        <div id="account" class="dropdown floating" popover role="dialog" aria-label="Account"
          @beforetoggle=${this.#dropdown}>${open ? this.#renderContent(session) : nothing}</div>
      </div>`;
  }

  #renderContent(session: Session): TemplateResult {
    const { account } = session.modules.auth;
    return html`
      ${account ? renderAccount(account) : nothing} ${renderThemes(session.preferences)}
      ${session.saved.renderFlags()}
      <div class="items">
        <slot name="menu" @click=${() => this.#dropdown.close()}></slot>
        ${this.#item('tree', 'Inspector', this.#onInspect)}
        ${session.canSignOut ? this.#item('leave', 'Sign out', () => session.signOut()) : nothing}
        ${session.canSignIn ? this.#item('person', 'Sign in', () => session.signIn()) : nothing}
      </div>`;
  }

  #item(name: IconName, label: string, run: () => unknown): TemplateResult {
    const onClick = (): void => {
      this.#dropdown.close();
      run();
    };
    return html`<button class="row" @click=${onClick}>${icon(name)} ${label}</button>`;
  }
}

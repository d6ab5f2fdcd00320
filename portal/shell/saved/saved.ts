import { nothing } from 'lit';
import { Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import { LINK_PARAMETER } from '../../../modules/bookmark/link.ts';
import { flagsOf } from '../../../modules/feature-flag/declared.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { isTransient, keepTrying } from '../../../modules/support/retry.ts';
import { keyPrefix } from '../../../modules/user-data/storage-keys.ts';
import { adoptStyles } from '../ui/adopt-styles.ts';
import type { renderFlags } from './flag-switches.ts';
import type { SavedViews } from './saved-views.ts';
import type { Shell } from './shell.ts';

const loadViews = lazyPart('the saved views', () => import('./saved-views.ts'));
const loadFlags = lazyPart('the feature switches', () => import('./flag-switches.ts'));

/** Downloads the shell's code for saved views and for feature switches, once there is something to show. */
export class Saved {
  /** Undefined until its code has been downloaded. */
  views?: SavedViews;
  readonly subscription = new Subscription();
  readonly #shell: Shell;
  readonly #ending = new AbortController();
  #renderFlags?: typeof renderFlags;
  /** The downloads and look-ups that have been begun in the background. Each is begun once. */
  readonly #begun = new Set<string>();

  constructor(shell: Omit<Shell, 'subscription'>) {
    const { modules, host } = shell;
    const { subscription } = this;
    this.#shell = { ...shell, subscription };
    subscription.add(() => this.#ending.abort());
    subscription.add(
      modules.navigation.state$.subscribe(({ location }) => {
        if (new URLSearchParams(location.search).has(LINK_PARAMETER))
          this.#begin('views', () => this.#load());
      }),
    );
    // Another tab may save the account's first view.
    addEventListener('storage', () => this.views || host.onChange(), { signal: this.#ending.signal });
  }

  /** For the launcher and the palette. Nothing is downloaded for an account that cannot have any views. */
  get listed(): SavedViews | undefined {
    const { modules } = this.#shell;
    // A list that nobody has asked for must not make the portal ask for a sign-in.
    const { enabled, account, hasTokenProvider } = modules.auth;
    const signedOut = enabled && !account && !hasTokenProvider;
    if (signedOut && !hasStoredViews(modules)) return undefined;
    if (this.views) return this.views;
    if (hasStoredViews(modules)) this.#begin('views', () => this.#load());
    this.#begin('service', async () => {
      const services = await modules.serviceDiscovery.resolveServices(true).catch(noneUnlessTransient);
      if (services.some(({ key }) => key === 'bookmarks')) await this.#load();
    });
    return undefined;
  }

  async openDialog(): Promise<void> {
    try {
      const { dialog } = await this.#load();
      await dialog.open();
    } catch (error) {
      this.#onFailure('The saved views could not open', error);
    }
  }

  /** The switches for the flags of the open app and of the portal. */
  renderFlags(): unknown {
    const { modules, host, openApp } = this.#shell;
    const flags = flagsOf(openApp()?.modules ?? modules);
    if (!flags) return nothing;
    this.#begin('flags', async () => {
      const { renderFlags, styles } = await loadFlags();
      adoptStyles(host.element, styles);
      this.#renderFlags = renderFlags;
      host.onChange();
    });
    return this.#renderFlags?.(flags, host) ?? nothing;
  }

  async #load(): Promise<SavedViews> {
    const { SavedViews, styles } = await loadViews();
    this.#ending.signal.throwIfAborted();
    adoptStyles(this.#shell.host.element, styles);
    this.views ??= new SavedViews(this.#shell);
    this.#shell.host.onChange();
    return this.views;
  }

  #begin(name: string, work: () => Promise<unknown>): void {
    if (this.#begun.has(name)) return;
    this.#begun.add(name);
    const { signal } = this.#ending;
    keepTrying(work, signal).catch((error: unknown) => {
      if (!signal.aborted) this.#onFailure('A part of the portal is missing', error);
    });
  }

  #onFailure(title: string, error: unknown): void {
    const { modules, host } = this.#shell;
    modules.app.report({ level: 'error', phase: 'portal', error });
    host.notify({ title, message: messageOf(error), level: 'error' });
  }
}

/**
 * Many portals have no list of services, so a lasting failure counts as an empty list. If the list is faulty, the
 * code that depends on it reports that.
 */
function noneUnlessTransient(error: unknown): [] {
  if (isTransient(error)) throw error;
  return [];
}

function hasStoredViews(modules: AppModules): boolean {
  const prefix = keyPrefix(modules, 'bookmarks');
  try {
    return Object.keys(localStorage).some((key) => key.startsWith(prefix));
  } catch {
    // Storage is blocked.
    return false;
  }
}

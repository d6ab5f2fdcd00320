import type { AppModules } from '../../../modules/app/contract.ts';
import { pageBasename } from '../../../modules/navigation/urls.ts';
import { inMicrotask } from '../../../modules/support/async.ts';
import type { PortalConfig } from './config.ts';
import type { PortalInitiator } from './platform.ts';
import { build, setAttribute, upgradeProperties } from '../dom/dom.ts';
import { failureNotice } from '../dom/notice.ts';
import { type LoadState, RootTree } from './root-tree.ts';
import { styles } from '../dom/styles.ts';

/**
 * Runs a parent tree with no chrome, for the outlets inside it.
 *
 * @tagname portico-root
 * @attr {string} config - The URL of the config.
 * @attr {'idle' | 'loading' | 'ready' | 'error'} state - Set by the element.
 * @slot - Content with outlets in it.
 * @csspart notice - The message shown when the tree cannot start.
 * @fires {CustomEvent} portico-ready - The tree has started. `detail` is its modules.
 * @fires {CustomEvent} portico-context - The context has changed. `detail` is the item, or null.
 * @fires {CustomEvent} portico-account-change - An account has left. `detail` is the next one, or null.
 * @fires {CustomEvent} portico-error - `detail` is an error report.
 */
export class PorticoRoot extends HTMLElement {
  static readonly observedAttributes = ['config'];

  /** Adds modules and settings of your own, after the platform's. Set it in the task that connects the element, or before. */
  declare configure?: PortalInitiator;

  readonly #tree = new RootTree(this, () => this.#render());
  readonly #message = build('div', { class: 'reset' });
  #config?: string | PortalConfig;
  #stale = true;
  #shownError: unknown;

  constructor() {
    super();
    const shadow = this.attachShadow({ mode: 'open' });
    shadow.adoptedStyleSheets = [styles];
    shadow.append(this.#message, build('slot', { class: 'content' }));
  }

  /** The config's URL, or its content. */
  get config(): string | PortalConfig | undefined {
    return this.#config;
  }
  set config(value: string | PortalConfig | undefined) {
    if (value === this.#config) return;
    this.#config = value;
    this.retry();
  }

  get state(): LoadState {
    return this.#tree.state;
  }

  get modules(): AppModules | undefined {
    return this.#tree.modules;
  }

  get error(): unknown {
    return this.#tree.error;
  }

  /** Starts the tree afresh. */
  retry(): void {
    this.#stale = true;
    this.#schedule();
  }

  connectedCallback(): void {
    upgradeProperties<PorticoRoot>(this, ['config']);
    this.#schedule();
  }

  disconnectedCallback(): void {
    this.#schedule();
  }

  attributeChangedCallback(_name: string, _previous: string | null, value: string | null): void {
    this.config = value ?? undefined;
  }

  /** Waits for a microtask, so that an element which is only being moved keeps its tree. */
  #schedule(): void {
    inMicrotask(() => {
      if (!this.isConnected) this.#tree.stop();
      else if (this.#stale)
        void this.#tree.start({ config: this.#config, configure: this.configure, basename: pageBasename() });
      this.#stale = !this.isConnected;
    });
  }

  #render(): void {
    const { state, error } = this.#tree;
    setAttribute(this, 'state', state);
    if (error === this.#shownError) return;
    this.#shownError = error;
    // Outlets show the failure themselves.
    const failure = !!error && !this.querySelector('portico-app') && failureNotice(error, () => this.retry());
    this.#message.replaceChildren(...(failure ? [failure] : []));
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'portico-root': PorticoRoot;
  }
}

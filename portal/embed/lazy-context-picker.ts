import { lazyPart } from '../../modules/support/lazy-part.ts';
import { Outage } from '../../modules/support/outage.ts';
import { keepTrying, UNHURRIED } from '../../modules/support/retry.ts';
import { build, define } from '../runtime/dom/dom.ts';
import { ModulesConsumer } from '../runtime/dom/modules-protocol.ts';
import { failureNotice } from '../runtime/dom/notice.ts';
import { styles } from '../runtime/dom/styles.ts';

const loadPicker = lazyPart('the context picker', () => import('../shell/context-picker/context-picker.ts'));

/** Stands for the shell's context picker, so that only a page which places one downloads it and Lit. */
export class LazyContextPicker extends HTMLElement {
  readonly #box = build('div', { class: 'reset' });
  readonly #consumer = new ModulesConsumer(this, () => this.#report());
  readonly #outage = new Outage((error) => this.#show(error));
  #loading?: AbortController;
  #loaded = false;
  /** A failure that is on show, and waits for the tree to start so that it can be reported. */
  #unreported?: unknown;

  connectedCallback(): void {
    if (!this.shadowRoot) {
      const shadow = this.attachShadow({ mode: 'open', delegatesFocus: true });
      shadow.adoptedStyleSheets = [styles];
      shadow.append(this.#box);
    }
    if (this.#loaded) return;
    this.#consumer.connect();
    void this.#load();
  }

  disconnectedCallback(): void {
    this.#consumer.disconnect();
    this.#loading?.abort();
  }

  async #load(): Promise<void> {
    this.#loading?.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;
    try {
      const onFailure = (error: unknown): void => this.#outage.fail(error);
      const { ContextPicker } = await keepTrying(loadPicker, signal, onFailure, UNHURRIED);
      if (signal.aborted) return;
      define('portico-context-picker-view', ContextPicker);
      const picker = new ContextPicker();
      picker.toggleAttribute('remember', this.hasAttribute('remember'));
      this.#box.replaceChildren(picker);
      this.#loaded = true;
    } catch (error) {
      if (!signal.aborted) this.#outage.fail(error);
    }
  }

  #show(error: unknown): void {
    this.#box.replaceChildren(failureNotice(error, () => this.#load()));
    this.#unreported = error;
    this.#report();
  }

  #report(): void {
    const app = this.#consumer.modules?.app;
    if (!app || !this.#unreported) return;
    app.report({ level: 'error', phase: 'portal', error: this.#unreported });
    this.#unreported = undefined;
  }
}

import { html, type LitElement, nothing, type ReactiveController, type TemplateResult } from 'lit';
import type { NavigationConfirm } from '../../../modules/navigation/types.ts';

type Reason = Parameters<NavigationConfirm>[0];

/** Asks whether to give up unsaved changes. Escape means no. */
export class LeaveDialog implements ReactiveController {
  readonly #host: LitElement;
  #question?: { reason: Reason; listeners: ((leave: boolean) => void)[] };

  constructor(host: LitElement) {
    this.#host = host;
    host.addController(this);
  }

  /** A question that comes while one is open shares its answer. The dialog closes when `signal` aborts. */
  ask(reason: Reason, signal?: AbortSignal): Promise<boolean> {
    signal?.addEventListener('abort', () => this.#answer(false));
    const { listeners } = (this.#question ??= { reason, listeners: [] });
    this.#host.requestUpdate();
    return new Promise((resolve) => listeners.push(resolve));
  }

  hostUpdated(): void {
    const dialog = this.#question && this.#dialog;
    if (dialog && !dialog.open) dialog.showModal();
  }

  hostDisconnected(): void {
    this.#answer(false);
  }

  render(): TemplateResult | typeof nothing {
    if (!this.#question) return nothing;
    const action = this.#question.reason === 'context' ? 'change the context' : 'leave this page';
    return html`
      <dialog id="leave" part="dialog" class="floating" aria-labelledby="leave-title" aria-describedby="leave-text"
        @cancel=${() => this.#answer(false)}>
        <h2 id="leave-title">You have unsaved changes</h2>
        <p id="leave-text">They will be lost if you ${action}.</p>
        <div class="buttons">
          <button class="button danger" @click=${() => this.#answer(true)}>Discard changes</button>
          <button class="button primary" autofocus @click=${() => this.#answer(false)}>Stay</button>
        </div>
      </dialog>`;
  }

  get #dialog(): HTMLDialogElement | null {
    return this.#host.renderRoot.querySelector('#leave');
  }

  /** Closes before it answers, so that the focus is back before a navigation moves it. */
  #answer(leave: boolean): void {
    const listeners = this.#question?.listeners ?? [];
    this.#question = undefined;
    this.#dialog?.close();
    this.#host.requestUpdate();
    for (const listener of listeners) listener(leave);
  }
}

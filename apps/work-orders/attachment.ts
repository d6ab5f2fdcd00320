import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { GuardController } from 'portico-runtime';
import type { IHttpClient, TransferProgress } from 'portico-runtime/http';
import { reasonOf } from './models.ts';
import { controls } from './styles.ts';
import type { WorkOrder } from './types.ts';

const MAX_BYTES = 50_000_000;

const sizeOf = (bytes: number): string =>
  bytes < 1_000_000 ? `${Math.ceil(bytes / 1000)} kB` : `${(bytes / 1_000_000).toFixed(1)} MB`;

interface Transfer extends TransferProgress {
  verb: 'Uploading' | 'Downloading';
  name: string;
  controller: AbortController;
}

/** The one file of an order. Its upload and its download show their progress, and can be cancelled. */
export class OrderAttachment extends LitElement {
  static override properties = { order: { attribute: false } };
  static override styles = [
    controls,
    css`
      section { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 12px; padding: 16px 20px; }
      section > div { flex: 1 1 14em; }
      progress { display: block; width: 100%; margin-top: 4px; accent-color: var(--portico-accent); }
      [role=alert] { color: var(--portico-danger); }
    `,
  ];

  declare order: WorkOrder;
  declare client: IHttpClient;
  /** The order's address at the service. */
  declare path: string;
  declare onAttached: (order: WorkOrder) => void;
  #transfer?: Transfer;
  #note = '';
  #problem = '';

  constructor() {
    super();
    new GuardController(this, {
      isDirty: () => this.#transfer?.verb === 'Uploading',
      onDiscard: () => this.#transfer?.controller.abort(),
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only moved in the page is back by then.
    void Promise.resolve().then(() => this.isConnected || this.#transfer?.controller.abort());
  }

  override render(): TemplateResult {
    const { attachment } = this.order;
    const transfer = this.#transfer;
    const chooseLabel = attachment ? 'Replace file' : 'Attach a file';
    // One button chooses and cancels, so that it keeps the focus.
    return html`
      <section class="card" aria-label="Attachment">
        <div>
          <p><b>Attachment</b></p>
          ${transfer ? this.#renderProgress(transfer) : html`<p>${attachment ? `${attachment.name} · ${sizeOf(attachment.size)}` : 'None'}</p>`}
          <small aria-live="polite">${this.#note}</small>
          ${this.#problem ? html`<p role="alert">${this.#problem}</p>` : nothing}
        </div>
        ${attachment && !transfer ? html`<button @click=${() => this.#download(attachment)}>Download</button>` : nothing}
        <button id="main" @click=${() => (transfer ? transfer.controller.abort() : this.#find('input').click())}>
          ${transfer ? 'Cancel' : chooseLabel}
        </button>
        <input type="file" hidden @change=${(event: Event) => this.#onChosen(event.target as HTMLInputElement)} />
      </section>
    `;
  }

  #renderProgress({ verb, name, loaded, total }: Transfer): TemplateResult {
    return html`
      <p id="doing">${verb} ${name}</p>
      <progress aria-labelledby="doing" max=${total || 1} value=${loaded}></progress>
      <small>${sizeOf(loaded)}${total ? ` of ${sizeOf(total)}` : ''}</small>
    `;
  }

  #onChosen(input: HTMLInputElement): void {
    const file = input.files?.[0];
    // Otherwise the browser would not report the same file when it is chosen again.
    input.value = '';
    if (file) void this.#upload(file);
  }

  #upload(file: File): Promise<void> {
    const { name, size } = file;
    return this.#run('Uploading', name, size, async (signal, onUploadProgress) => {
      if (size > MAX_BYTES) throw new Error(`It is over ${sizeOf(MAX_BYTES)}. Choose a smaller file.`);
      const address = `${this.path}/attachment?${new URLSearchParams({ name })}`;
      this.onAttached(
        await this.client.json<WorkOrder>(address, { method: 'PUT', body: file, signal, onUploadProgress }),
      );
      this.#note = 'The file is attached.';
    });
  }

  #download({ name, size }: { name: string; size: number }): Promise<void> {
    this.#find('#main').focus();
    return this.#run('Downloading', name, size, async (signal, onDownloadProgress) => {
      const { blob } = await this.client.blob(`${this.path}/attachment`, { signal, onDownloadProgress });
      const href = URL.createObjectURL(blob);
      Object.assign(document.createElement('a'), { href, download: name }).click();
      URL.revokeObjectURL(href);
    });
  }

  async #run(
    verb: Transfer['verb'],
    name: string,
    total: number,
    send: (signal: AbortSignal, onProgress: (progress: TransferProgress) => void) => Promise<void>,
  ): Promise<void> {
    const controller = new AbortController();
    const onProgress = (progress: TransferProgress): void => {
      this.#transfer = { verb, name, controller, total, ...progress };
      this.requestUpdate();
    };
    this.#note = this.#problem = '';
    onProgress({ loaded: 0 });
    try {
      await send(controller.signal, onProgress);
    } catch (error) {
      if (controller.signal.aborted) this.#note = `${verb} ${name} was cancelled.`;
      else this.#problem = `${verb} ${name} failed. ${reasonOf(error)}`;
    }
    this.#transfer = undefined;
    this.requestUpdate();
  }

  #find(selector: string): HTMLElement {
    return this.renderRoot.querySelector(selector) as HTMLElement;
  }
}

import type { ReactiveController, ReactiveControllerHost } from 'lit';

/** Follows whether the browser has a network. */
export class Connection implements ReactiveController {
  readonly #host: ReactiveControllerHost;
  readonly #onBack: () => void;

  constructor(host: ReactiveControllerHost, onBack: () => void) {
    this.#host = host;
    this.#onBack = onBack;
    host.addController(this);
  }

  get online(): boolean {
    return navigator.onLine;
  }

  hostConnected(): void {
    for (const type of ['online', 'offline']) addEventListener(type, this);
  }

  hostDisconnected(): void {
    for (const type of ['online', 'offline']) removeEventListener(type, this);
  }

  handleEvent({ type }: Event): void {
    if (type === 'online') this.#onBack();
    this.#host.requestUpdate();
  }
}

import type { LitElement } from 'lit';
import type { AppModules } from '../../../modules/app/contract.ts';
import { lazyPart } from '../../../modules/support/lazy-part.ts';
import { Outage } from '../../../modules/support/outage.ts';
import { keepTrying } from '../../../modules/support/retry.ts';
import type { Launcher } from './launcher.ts';

export const loadLauncher = lazyPart('its home page', () => import('./launcher.ts'));

/** Downloads the home page, which a link into an app does not need for its first screen. */
export class LazyLauncher {
  loaded?: Launcher;
  error?: unknown;
  readonly #host: LitElement;
  #download?: AbortController;

  constructor(host: LitElement) {
    this.#host = host;
  }

  /** Call it at each render of the home page. */
  want({ app }: AppModules): void {
    if (this.loaded || this.#download) return;
    const { signal } = (this.#download = new AbortController());
    const outage = new Outage((error) => {
      this.error = error;
      app.report({ level: 'error', phase: 'portal', error });
      this.#host.requestUpdate();
    });
    const onFailure = (error: unknown): unknown => signal.aborted || outage.fail(error);
    keepTrying(loadLauncher, signal, onFailure).then(({ Launcher }) => {
      this.loaded ??= new Launcher(this.#host);
      this.reset();
    }, onFailure);
  }

  /** Forgets the search, and any download under way or failed. */
  reset(): void {
    this.#download?.abort();
    this.#download = this.error = undefined;
    this.loaded?.reset();
    this.#host.requestUpdate();
  }
}

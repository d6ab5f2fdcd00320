import { isTransient, UNHURRIED, waitToRetry } from '../../../modules/support/retry.ts';
import type { Mount } from '../mount/mount.ts';
import { ContextRecovery } from './context-recovery.ts';

/**
 * Brings back an outlet's app whose feed or files were out of reach. The error stays on screen meanwhile, so that
 * it keeps the focus and is announced and reported once.
 */
export class Recovery {
  readonly #remount: () => void;
  readonly #context = new ContextRecovery();
  #mount?: Mount;
  #work?: AbortController;
  /** Counts across mounts, so that one which fails again after its downloads still backs off. */
  #failures = 0;

  constructor(remount: () => void) {
    this.#remount = remount;
  }

  /** Takes the outlet's present mount, whenever that or its state may have changed. */
  follow(mount: Mount | undefined): void {
    this.#context.follow(mount?.modules);
    const failed = mount?.state === 'error' ? mount : undefined;
    if (!mount || mount.state === 'ready') this.#failures = 0;
    if (failed === this.#mount) return;
    this.#mount = failed;
    this.#work?.abort();
    const phase = failed?.error?.phase;
    if (!failed || (phase !== 'resolve' && phase !== 'load') || !isTransient(failed.error)) return;
    this.#work = new AbortController();
    void this.#recover(failed, this.#work.signal);
  }

  async #recover(mount: Mount, signal: AbortSignal): Promise<void> {
    let error: unknown = mount.error;
    // On a slow line, a second download would only take bandwidth from the first.
    let late = mount.overdue;
    while (isTransient(error)) {
      if (!late) await waitToRetry(error, this.#failures++, signal, UNHURRIED);
      if (signal.aborted) return;
      error = await (late ?? mount.downloadAgain()).then(
        () => undefined,
        (failure: unknown) => failure,
      );
      late = undefined;
    }
    // After a lasting failure too: the new mount then shows it.
    if (!signal.aborted) this.#remount();
  }
}

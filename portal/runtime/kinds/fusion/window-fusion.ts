import type { AppEnv } from '../../../../modules/app/contract.ts';

/** The hosted apps' `fusion` objects. The last is of the app that was last shown. */
const hosted = new Set<object>();
let isOurs = false;

function publish(): void {
  // A page that has a Fusion of its own keeps it.
  if (!isOurs && 'Fusion' in window) return;
  isOurs = hosted.size > 0;
  if (isOurs) Object.assign(window, { Fusion: [...hosted].at(-1) });
  else Reflect.deleteProperty(window, 'Fusion');
}

/** Sets `window.Fusion` for as long as the app lives. */
export function exposeOnWindow(fusion: object, { hidden$, signal }: AppEnv): void {
  hosted.add(fusion);
  hidden$.subscribe((hidden) => {
    // Deleting and adding again moves an app that is shown to the end of the set.
    if (!hidden && hosted.delete(fusion)) hosted.add(fusion);
    publish();
  });
  signal.addEventListener('abort', () => {
    hosted.delete(fusion);
    publish();
  });
}

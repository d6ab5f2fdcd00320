import { check } from '../check.ts';
import { nextTask, timeWarm } from './support/timing.ts';
import { type Host, NAMES, nextRender } from './switch/views.ts';

/** From the request to navigate until the other app has rendered and is laid out, and the old one is gone. */
async function measure({ start }: { start: Host }) {
  const navigate = await start();
  let previous: Element | undefined;
  return timeWarm(300, async (index) => {
    const name = NAMES[index % 2];
    const rendered = nextRender();
    navigate(`/apps/${name}`);
    const view = await rendered;
    await nextTask();
    check('The heading', view.shadowRoot?.querySelector('h1')?.textContent, name);
    check('Whether the app shows', view.offsetHeight > 0, true);
    check('Whether the old app is in the page', previous?.isConnected ?? false, false);
    check('The path', location.pathname, `/apps/${name}`);
    previous = view;
  });
}

// A page loads one host only, since single-spa patches the history as soon as it is imported.
export const portico = async () => measure(await import('./switch/portico.ts'));
export const singleSpa = async () => measure(await import('./switch/single-spa.ts'));
export const qiankun = async () => measure(await import('./switch/qiankun.ts'));
export const floor = async () => measure(await import('./switch/floor.ts'));

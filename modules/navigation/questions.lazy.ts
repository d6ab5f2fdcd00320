// In a site's build, this stands in for questions.ts. See portal/tools/vite/lazy-parts.ts.
import { lazyPart } from '../support/lazy-part.ts';
import { askInBrowser } from './browser-question.ts';
import type * as part from './questions.ts';

const loadPart = lazyPart('its question about unsaved changes', () => import('./questions.ts'));
let loaded: typeof part | undefined;

const load = async (): Promise<typeof part> => (loaded = await loadPart());

/** If the code does not arrive, the browser asks, so that no edit is lost and nobody is kept on the page. */
export const askGuards: typeof part.askGuards = (guards, move) => {
  if (loaded) return loaded.askGuards(guards, move);
  if (guards.dirty(({ owner }) => move.affects(owner)).length === 0) return true;
  return load().then((arrived) => arrived.askGuards(guards, move), askInBrowser);
};

export const prepareQuestions: typeof part.prepareQuestions = () => void load().catch(() => {});

import { type Host, main, views } from './views.ts';

/** What the browser and Lit take with no framework. */
export const start: Host = async () => (path) => {
  history.pushState(null, '', path);
  main.replaceChildren(new views[path.split('/')[2] as keyof typeof views]());
};

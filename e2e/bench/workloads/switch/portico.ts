import type { AppModules } from '../../../../modules/app/contract.ts';
import { defineRuntimeElements } from '../../../../portal/runtime/index.ts';
import { project } from '../support/tree.ts';
import { type Host, main, NAMES, views } from './views.ts';

/** An outlet that follows the URL, as the shell's does. Each switch starts a child with all seven modules. */
export const start: Host = async () => {
  Object.assign(globalThis, { views });
  defineRuntimeElements();
  const root = document.createElement('portico-root');
  const outlet = root.appendChild(document.createElement('portico-app'));
  root.config = {
    apps: NAMES.map((name) => ({
      appKey: name,
      displayName: name,
      build: { version: '1.0.0', entryPoint: `/${name}.js` },
    })),
  };
  await new Promise((resolve) => main.appendChild(root).addEventListener('portico-ready', resolve));

  const { context, navigation } = root.modules as AppModules;
  await context.setCurrentContextAsync(project('first'));
  navigation.state$.subscribe(({ location }) => {
    outlet.app = location.pathname.split('/')[2];
    outlet.basename = location.pathname;
  });
  return (path) => void navigation.push(path);
};

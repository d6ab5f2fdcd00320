import * as qiankun from 'qiankun';
import { createLifecycles, type Host, main, NAMES } from './views.ts';

/** With its sandbox, which is on by default. */
export const start: Host = async () => {
  Object.assign(globalThis, { createLifecycles });
  const entry = { scripts: ['/qiankun-app.js'] };
  qiankun.registerMicroApps(
    NAMES.map((name) => ({ name, entry, container: main, activeRule: `/apps/${name}` })),
  );
  qiankun.start({ prefetch: false });
  return (path) => history.pushState(null, '', path);
};

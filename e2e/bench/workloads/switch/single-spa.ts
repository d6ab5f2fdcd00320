import * as singleSpa from 'single-spa';
import { createLifecycles, type Host, NAMES } from './views.ts';

export const start: Host = async () => {
  for (const name of NAMES) {
    singleSpa.registerApplication({ name, app: async () => createLifecycles(), activeWhen: `/apps/${name}` });
  }
  singleSpa.start();
  return singleSpa.navigateToUrl;
};

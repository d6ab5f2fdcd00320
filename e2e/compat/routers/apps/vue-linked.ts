import { createRouterHistory } from 'portico-runtime/navigation';
import { createRouter } from 'vue-router';
import { routes, vueApp } from './vue-pages.ts';

export const { mount, unmount } = vueApp(({ navigation }) =>
  createRouter({ history: createRouterHistory(navigation), routes }),
);

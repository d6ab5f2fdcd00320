import { createRouterHistory } from 'portico-runtime/navigation';
import { createApp } from 'vue';
import { createRouter } from 'vue-router';
import App from './App.vue';
import { routes } from './routes.js';

export default function render(element, { modules }) {
  const app = createApp(App).use(createRouter({ history: createRouterHistory(modules.navigation), routes }));
  app.mount(element);
  return () => app.unmount();
}

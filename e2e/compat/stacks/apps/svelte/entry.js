import { mount, unmount } from 'svelte';
import App from './App.svelte';

export function renderApp(target) {
  const app = mount(App, { target });
  return () => unmount(app);
}

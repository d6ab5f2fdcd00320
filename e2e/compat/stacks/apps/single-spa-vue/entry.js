import singleSpaVue from 'single-spa-vue';
import { createApp, h } from 'vue';
import App from './App.vue';

// oxlint-disable-next-line typescript/unbound-method -- the adapter has bound them
export const { bootstrap, mount, unmount } = singleSpaVue({
  createApp,
  appOptions: {
    render() {
      return h(App, { name: this.name });
    },
  },
});

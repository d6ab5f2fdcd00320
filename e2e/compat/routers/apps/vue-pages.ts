import { createApp, h, ref } from 'vue';
import { RouterLink, RouterView } from 'vue-router';
import { appKey, contextIdOf, guardForm, probe } from './common.ts';

const Item = {
  props: ['id'],
  setup: (props) => () => [
    h('h1', `item ${props.id}`),
    h('input', { name: 'remark', 'aria-label': 'Remark' }),
  ],
};
const Guide = {
  render: () => [h('h1', 'guide'), h('h2', { id: 'safety', style: { margin: '2000px 0' } }, 'Safety first')],
};

export const routes = [
  { path: '/', component: { render: () => h('h1', 'list') } },
  { path: '/item/:id', component: Item, props: true },
  { path: '/guide', component: () => Promise.resolve(Guide) },
  { path: '/:rest(.*)*', redirect: '/' },
];

/** The lifecycle functions of an app whose router `routerFor` gives at each mount. */
export function vueApp(routerFor, plainHref?: string) {
  const apps = new WeakMap();
  return {
    mount: async ({ domElement, modules }) => {
      const contextId = ref('');
      modules.context.currentContext$.subscribe(() => (contextId.value = contextIdOf(modules)));
      guardForm(modules, domElement);
      const link = (to, text) => h(RouterLink, { to }, () => text);
      const href = plainHref ?? `${modules.navigation.basename.replace(/\/$/, '')}/item/8`;
      const render = () =>
        h('section', { 'data-app': appKey }, [
          h('nav', [
            link('/', 'List'),
            link('/item/7', 'Item 7'),
            link('/guide#safety', 'Safety'),
            h('a', { href }, 'Item 8'),
          ]),
          h('output', contextId.value),
          h('input', { 'aria-label': 'Draft' }),
          h(RouterView),
        ]);
      const router = routerFor(modules);
      Object.assign(probe, { router, navigate: router.push });
      const app = createApp({ render }).use(router);
      apps.set(domElement, app);
      app.mount(domElement);
    },
    unmount: async ({ domElement }) => apps.get(domElement).unmount(),
  };
}

import { createApp, h } from 'vue';
import { createRouter, RouterLink, RouterView } from 'vue-router';

const nameOf = ({ path }) => path.split('/').filter(Boolean).join(' ') || 'list';
const Page = { render: ({ $route }) => h('h1', nameOf($route)) };

const routes = [
  { path: '/', component: Page },
  { path: '/item/:id', component: Page },
  { path: '/guide', component: () => Promise.resolve(Page) },
  { path: '/:rest(.*)*', redirect: '/' },
];

export function start(history, plainHref: string) {
  const router = createRouter({ history, routes });
  router.afterEach((to) => (document.title = nameOf(to)));
  const link = (to, text) => h(RouterLink, { to }, () => text);
  const render = () => [
    h('nav', [
      link('/', 'List'),
      link('/item/7', 'Item 7'),
      link('/guide#safety', 'Safety'),
      h('a', { href: plainHref }, 'Item 8'),
    ]),
    h(RouterView),
  ];
  createApp({ render }).use(router).mount('main');
}

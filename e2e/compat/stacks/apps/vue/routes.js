import Counter from './Counter.vue';

export const routes = [
  { path: '/', component: Counter },
  { path: '/detail', component: () => import('./Detail.vue') },
];

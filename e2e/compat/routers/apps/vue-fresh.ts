import { createRouter, createWebHistory } from 'vue-router';
import { BASENAME } from './common.ts';
import { routes, vueApp } from './vue-pages.ts';

export const { mount, unmount } = vueApp(() =>
  createRouter({
    history: createWebHistory(BASENAME),
    routes,
    scrollBehavior: (to, _from, saved) => saved ?? (to.hash ? { el: to.hash } : { top: 0 }),
  }),
);

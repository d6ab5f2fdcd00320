import { createRouter, createWebHashHistory } from 'vue-router';
import { routes, vueApp } from './vue-pages.ts';

const router = createRouter({ history: createWebHashHistory(), routes });

export const { mount, unmount } = vueApp(() => router, '#/item/8');

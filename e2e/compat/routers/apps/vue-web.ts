import { createRouter, createWebHistory } from 'vue-router';
import { BASENAME } from './common.ts';
import { routes, vueApp } from './vue-pages.ts';

const router = createRouter({ history: createWebHistory(BASENAME), routes });

export const { mount, unmount } = vueApp(() => router);

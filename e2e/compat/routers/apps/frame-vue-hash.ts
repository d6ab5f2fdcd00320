import { createWebHashHistory } from 'vue-router';
import { start } from './frame-vue-routes.ts';

start(createWebHashHistory(), '#/item/8');

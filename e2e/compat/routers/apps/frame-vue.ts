import { createWebHistory } from 'vue-router';
import { start } from './frame-vue-routes.ts';

start(createWebHistory(), '/item/8');

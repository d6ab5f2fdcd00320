// Zone.js replaces the page's Promise, timers and listeners, long after the portal has started.
import 'zone.js';

export * from './angular.ts';

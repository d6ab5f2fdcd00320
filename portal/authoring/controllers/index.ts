export { ContextController } from './context-controller.ts';
export { EventController } from './event-controller.ts';
export { GuardController } from './guard-controller.ts';
export { QueryController, type QuerySource, type QueryStatus } from './query-controller.ts';
export { RouteController, type RouteParams } from './route-controller.ts';

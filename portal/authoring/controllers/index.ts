export { BookmarkController, type BookmarkOptions } from './bookmark-controller.ts';
export { ContextController } from './context-controller.ts';
export { EventController } from './event-controller.ts';
export { FeatureController } from './feature-controller.ts';
export { GuardController } from './guard-controller.ts';
export { QueryController, type QuerySource } from './query-controller.ts';
export type { ObserverOptions, QueryStatus, RefetchOptions } from '../query-observer/types.ts';
export { RouteController, type RouteParams } from './route-controller.ts';
export { SettingController } from './setting-controller.ts';

export { ReactiveCommandModel } from './command-model.ts';
export { ReactiveQueryModel } from './query-model.ts';
export * from './types.ts';

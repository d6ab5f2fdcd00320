export { useAppEnv, useAppModules, useAppRoot } from './app-context.ts';
export { createReactApp, type ReactAppOptions } from './create-react-app.ts';
export { type CurrentContext, useModuleCurrentContext } from './use-current-context.ts';
export { type DebouncedQuery, useDebounceQuery } from './use-debounce-query.ts';
export { type RXQueryState, useRXQuery } from './use-rx-query.ts';

import { createContext, useContext } from 'react';
import type { AppEnv, AppModules } from '../../../modules/app/contract.ts';

interface App {
  modules: AppModules;
  env: AppEnv;
  root: ShadowRoot;
}

export const AppContext = /* @__PURE__ */ createContext<App | undefined>(undefined);

function useApp(): App {
  const app = useContext(AppContext);
  if (app) return app;
  throw new Error('This hook works only inside a Portico app. Wrap the top component with createReactApp().');
}

/** The app's own modules. */
export function useAppModules(): AppModules {
  return useApp().modules;
}

/** The shadow root that the app renders in. A CSS-in-JS library must put its styles there. */
export function useAppRoot(): ShadowRoot {
  return useApp().root;
}

export function useAppEnv<TProps extends object = Record<string, unknown>>(): AppEnv<TProps> {
  return useApp().env as AppEnv<TProps>;
}

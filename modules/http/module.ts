import type { Module } from '../core/types.ts';
import { HttpClientConfigurator, type HttpBuilder } from './configurator.ts';
import { HttpClientProvider, type IHttpClientProvider } from './provider.ts';

export const httpModuleKey = 'http';

export type HttpModule = Module<typeof httpModuleKey, IHttpClientProvider, HttpBuilder>;

export const httpModule: HttpModule = {
  name: httpModuleKey,
  configure: () => new HttpClientConfigurator(),
  postConfigure: ({ http, auth }: { http: HttpBuilder; auth?: object }) => void Object.assign(http, { auth }),
  initialize: (args) =>
    new HttpClientProvider({ ...args, config: args.config as HttpClientConfigurator }, httpModule),
  postInitialize: ({ instance }) => (instance as HttpClientProvider).prefetch(),
};

declare module '../core/types.ts' {
  interface Modules {
    http: HttpModule;
  }
}

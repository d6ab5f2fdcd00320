export * from './client/index.ts';
export {
  type HttpBuilder,
  HttpClientConfigurator,
  type HttpClientInit,
  type HttpClientOptions,
  type HttpEndpoint,
  type IHttpClientConfigurator,
} from './configurator.ts';
export { configureHttp, configureHttpClient, enableHttp } from './enable.ts';
export * from './errors.ts';
export { type HttpModule, httpModule, httpModule as default, httpModuleKey } from './module.ts';
export {
  type HttpActivity,
  type HttpFailure,
  HttpClientProvider,
  type IHttpClientProvider,
} from './provider.ts';
export { toFetch } from './to-fetch.ts';

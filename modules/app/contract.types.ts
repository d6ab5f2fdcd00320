import type { HttpClient } from '../http/index.ts';
import type { AppConfigurator } from './contract.ts';

declare const configurator: AppConfigurator;

declare const Permits: new () => HttpClient & { site: string };

// `onCreate` gets the class that `ctor` names.
configurator.configureHttpClient('permits', { ctor: Permits, onCreate: ({ site }) => site });
configurator.http.configureClient('permits', { ctor: Permits, onCreate: ({ site }) => site });
configurator.useFrameworkServiceClient('permits', { ctor: Permits, onCreate: ({ site }) => site });
configurator.configureHttp((_http, ref) => ref?.http?.hasClient('permits'));

export { enableContext } from '../../../../modules/context/index.ts';
export { ModulesConfigurator } from '../../../../modules/core/index.ts';
export { eventModule } from '../../../../modules/event/index.ts';
export { configureHttpClient, httpModule } from '../../../../modules/http/index.ts';
export { Query } from '../../../../modules/query/index.ts';
export { enableServiceDiscovery } from '../../../../modules/service-discovery/index.ts';

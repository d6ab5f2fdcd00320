export { ModulesConfigurator } from '@equinor/fusion-framework-module';
export { enableContext } from '@equinor/fusion-framework-module-context';
export { default as eventModule } from '@equinor/fusion-framework-module-event';
export { configureHttpClient, default as httpModule } from '@equinor/fusion-framework-module-http';
export { enableServiceDiscovery } from '@equinor/fusion-framework-module-service-discovery';
export { Query } from '@equinor/fusion-query';

/** The modules that the portal and every app have, with or without a platform. */
export const STANDARD_MODULES = ['app', 'auth', 'context', 'event', 'http', 'navigation', 'serviceDiscovery'];

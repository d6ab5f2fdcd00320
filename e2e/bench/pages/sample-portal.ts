import { builtSite } from '../../support/paths.ts';
import type { SampleApp } from '../bundles.ts';
import type { Site } from '../server.ts';

/** Fictional. */
export const PROJECT = { id: 'north', type: { id: 'project' }, title: 'North Field', value: {} };
export const DEEP_LINK = `/apps/sample?context=${PROJECT.id}`;

/** The built site with no sign-in. Its feed, its service list and each context are requests of their own. */
export function samplePortal(app: SampleApp): Site {
  return {
    folder: builtSite(),
    files: {
      ...app.files,
      '/portal.config.json': {
        apps: 'apps.json',
        services: 'services.json',
        context: { types: ['project'] },
      },
      '/apps.json': [app.manifest],
      '/services.json': [{ key: 'context', uri: '/api' }],
      [`/api/contexts/${PROJECT.id}/`]: PROJECT,
    },
  };
}

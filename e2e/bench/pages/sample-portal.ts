import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtSite } from '../../support/paths.ts';
import { withoutPlatform } from '../../support/site.ts';
import type { SampleApp } from '../bundles.ts';
import type { Site } from '../server.ts';

/** Fictional. */
export const PROJECT = { id: 'north', type: { id: 'project' }, title: 'North Field', value: {} };
export const DEEP_LINK = `/apps/sample?context=${PROJECT.id}`;

/**
 * The built site with no sign-in. Its feed, its service list and each context are requests of their own. It has
 * the sample's platform file only if asked, since that is a company's code and not Portico's.
 */
export function samplePortal(app: SampleApp, { platform = false } = {}): Site {
  const page = readFileSync(join(builtSite(), 'index.html'), 'utf8');
  return {
    folder: builtSite(),
    files: {
      ...app.files,
      '/': platform ? page : withoutPlatform(page),
      '/portal.config.json': {
        apps: 'apps.json',
        platform: platform ? 'platform.js' : undefined,
        services: 'services.json',
        context: { types: ['project'] },
      },
      '/apps.json': [app.manifest],
      '/services.json': [{ key: 'context', uri: '/api' }],
      [`/api/contexts/${PROJECT.id}/`]: PROJECT,
    },
  };
}

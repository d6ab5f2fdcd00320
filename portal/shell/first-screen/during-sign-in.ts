// What the shell downloads while sign-in holds up the rest. The script tag does none of this, since the code
// for it would add to its first download on every page.
import { Catalogue } from '../../../modules/app/catalogue.ts';
import type { AppCatalogueConfigurator } from '../../../modules/app/configurator.ts';
import type { AppManifest, Endpoint } from '../../../modules/app/manifest.ts';
import { enableApps } from '../../../modules/app/module.ts';
import { enableAuth } from '../../../modules/auth/index.ts';
import { NETWORK_TIMEOUT_MS, requestMetadataEarly } from '../../../modules/auth/msal/metadata-request.ts';
import { pageBasename } from '../../../modules/navigation/urls.ts';
import type { PortalConfigurator } from '../../runtime/configurator.ts';
import { prefetchApp } from '../../runtime/kinds/index.ts';
import { routeOf } from '../routes.ts';
import { readTabNote } from './tab-note.ts';

/** Puts the page that the provider answers on in the browser's cache, if its server allows that. */
function prefetchRedirectPage(redirectUri = ''): void {
  const page = new URL(redirectUri, document.baseURI);
  if (page.origin !== location.origin || !page.pathname.endsWith('/auth-redirect.html')) return;
  for (const url of [page, new URL('auth-redirect.js', page)]) {
    fetch(url, { signal: AbortSignal.timeout(NETWORK_TIMEOUT_MS) })
      .then((response) => response.blob())
      .catch(() => {});
  }
}

/** The app that the URL names, if anybody may open it and its feed needs no token. */
async function findPublicApp(config: AppCatalogueConfigurator): Promise<AppManifest | undefined> {
  const { appKey } = routeOf(location.pathname.slice(pageBasename().replace(/\/$/, '').length));
  if (!appKey) return undefined;
  const catalogue = new Catalogue({
    config,
    request: async ({ url, credentials }, read) =>
      read(
        await fetch(url, { cache: 'no-cache', credentials, signal: AbortSignal.timeout(NETWORK_TIMEOUT_MS) }),
      ),
    // The portal reads the feeds again once it has started, and reports what is wrong with them then.
    report: () => {},
    isPermitted: ({ roles, scopes }: Partial<Endpoint> & { roles?: string[] }) =>
      !roles?.length && !scopes?.length,
  });
  const manifest = await catalogue.find(appKey);
  return manifest.roles?.length ? undefined : manifest;
}

/** Starts those downloads. `onApp` gets the app that is about to open, if that can be known before sign-in. */
export function downloadDuringSignIn(
  configurator: PortalConfigurator,
  onApp: (app: AppManifest) => void,
): void {
  const feeds = new Promise<AppCatalogueConfigurator>((resolve) => enableApps(configurator, resolve));
  const prepareApp = async (): Promise<void> => {
    const app = await findPublicApp(await feeds);
    if (!app) return;
    prefetchApp(app);
    onApp(app);
  };
  enableAuth(configurator, ({ config: { client, tokenProvider } }) => {
    if (!client || tokenProvider) return;
    requestMetadataEarly(client);
    // A tab in which the portal has run has its tokens, so sign-in is over at once.
    if (readTabNote()) return;
    prefetchRedirectPage(client.redirectUri);
    prepareApp().catch(() => {});
  });
}

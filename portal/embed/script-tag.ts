// The classic script. It stays tiny and ASCII, since a page's legacy encoding applies to it, and it
// starts the downloads of the runtime and of the config side by side.
import type { AppModules } from '../../modules/app/contract.ts';
import type { EmbedOptions, OwnTokens, Portico } from './api.ts';

/** From the build: the runtime's address, relative to this script. */
declare const RUNTIME_FILE: string;

const CONFIG_TIMEOUT_MS = 30_000;

type Runtime = typeof import('./main.ts');

async function launch(
  script: HTMLScriptElement,
  ownTokens: EmbedOptions['ownTokens'],
): Promise<[AppModules, Runtime]> {
  const absolute = (url: string | undefined): string | undefined =>
    url && new URL(url, document.baseURI).href;
  const config = absolute(script.dataset.config) || new URL('portal.config.json', script.src).href;
  const response = fetch(config, { signal: AbortSignal.timeout(CONFIG_TIMEOUT_MS) });
  // The runtime reports this failure, once it has arrived.
  response.catch(() => {});

  const entry = new URL(RUNTIME_FILE, script.src).href;
  const runtime: Runtime = await import(/* @vite-ignore */ entry).catch((cause: unknown) => {
    const message = `Portico could not load ${entry}. Check the network, and that its server allows this origin (CORS).`;
    const error = new Error(message, { cause });
    const tell = (): void => {
      for (const outlet of document.querySelectorAll('portico-app:not(:defined)')) outlet.append(message);
      document.dispatchEvent(
        new CustomEvent('portico-error', { detail: { level: 'error', phase: 'portal', error } }),
      );
    };
    if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', tell);
    else tell();
    throw error;
  });
  const modules = await runtime.embed({
    config,
    response,
    redirectUri: absolute(script.dataset.redirectUri),
    ownTokens,
  });
  return [modules, runtime];
}

function createPortico(script: HTMLScriptElement): Portico {
  let modules: AppModules | undefined;
  let ownTokens: OwnTokens | undefined;
  const launched = launch(script, () => ownTokens);
  const ready = launched.then(([started]) => started);
  // A listener, and not `ready`, so that the page's own listeners of these events find `context` current.
  const remember = (event: CustomEvent<AppModules>): void => {
    if (event.target === document) modules = event.detail;
  };
  document.addEventListener('portico-ready', remember, true);
  return {
    ready,
    get context() {
      return modules?.context.currentContext;
    },
    async setContext(choice) {
      const { context } = await ready;
      const options = { validate: true, resolve: true };
      return typeof choice === 'string'
        ? context.setCurrentContextByIdAsync(choice, options)
        : context.setCurrentContextAsync(choice, options);
    },
    setTokenProvider(...args) {
      ownTokens = args;
      ready.then(({ auth }) => ownTokens === args && auth.setTokenProvider(...args)).catch(() => {});
    },
    inspect: () => launched.then(([started, runtime]) => runtime.openInspector(started)),
  };
}

// An element with the id "portico" also shows as `window.portico`, so the test is for what ours has.
if (!window.portico?.setContext) window.portico = createPortico(document.currentScript as HTMLScriptElement);

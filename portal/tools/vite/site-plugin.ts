import { type BuildOptions, build, type Plugin, type Rolldown } from 'vite';
import { conditions, contentOf, type Output, portalFile } from './bundle.ts';
import { offerLit } from './offer-libraries.ts';

async function bundle(
  options: BuildOptions['rolldownOptions'],
  define?: Record<string, string>,
): Promise<Output> {
  const result = await build({
    configFile: false,
    logLevel: 'warn',
    base: './',
    publicDir: false,
    define,
    resolve: { conditions },
    build: { write: false, modulePreload: false, rolldownOptions: options },
  });
  return (result as Rolldown.RolldownOutput).output;
}

async function scriptTag(runtimeFiles: string[]): Promise<string> {
  const options = { input: portalFile('embed/script-tag'), output: { format: 'iife' as const } };
  const [chunk] = await bundle(options, { RUNTIME_FILES: JSON.stringify(runtimeFiles) });
  return chunk.code;
}

function sitePlugin(): Plugin {
  const [embed, redirect] = [portalFile('embed/main'), portalFile('runtime/auth-redirect')];
  return {
    name: 'portico-site',
    config: (_config, { command, isPreview }) => ({
      base: command === 'build' && !isPreview ? './' : undefined,
      resolve: { conditions },
      build: { modulePreload: { polyfill: false } },
      optimizeDeps: { entries: ['index.html', embed, redirect] },
    }),

    // The package may be installed above the project, where Vite serves nothing unless it is told to.
    configResolved: ({ server }) => void server.fs.allow.push(embed, redirect),

    configureServer({ middlewares }): void {
      const served = (file: string): string => `/@fs/${file.replace(/^\//, '')}`;
      let tag: Promise<string> | undefined;
      middlewares.use((request, response, next) => {
        const send = (code: string): void => {
          response
            .writeHead(200, { 'content-type': 'text/javascript', 'access-control-allow-origin': '*' })
            .end(code);
        };
        const path = request.url?.split('?')[0];
        if (path === '/auth-redirect.js') return send(`import ${JSON.stringify(served(redirect))};`);
        if (path === '/embed.js') {
          tag ??= scriptTag([served(embed)]);
          return void tag.then(send, next);
        }
        // A deep link is the portal's, even where the project has a folder of the same name.
        if (path?.startsWith('/apps/') && request.headers.accept?.includes('text/html'))
          request.url = '/index.html';
        next();
      });
    },

    // Built apart from the shell, so that a host page downloads nothing that only the shell uses.
    async generateBundle(): Promise<void> {
      const named = {
        entryFileNames: 'assets/embed-[hash].js',
        chunkFileNames: 'assets/embed-[name]-[hash].js',
      };
      const [runtime, bridge] = await Promise.all([
        bundle({ input: embed, preserveEntrySignatures: 'allow-extension', output: named }),
        bundle({ input: redirect, output: { entryFileNames: 'auth-redirect.js', codeSplitting: false } }),
      ]);
      for (const file of [...runtime, ...bridge]) {
        this.emitFile({
          type: 'asset',
          fileName: file.fileName,
          source: contentOf(file),
        });
      }
      const [entry] = runtime;
      this.emitFile({
        type: 'asset',
        fileName: 'embed.js',
        source: await scriptTag([entry.fileName, ...entry.imports]),
      });
    },
  };
}

/**
 * Makes a Vite project with a `<portico-portal>` a whole site: adds `embed.js` and `auth-redirect.js`, offers
 * the shell's Lit to apps, and keeps every address relative, so that `<base href>` alone decides where it is.
 */
export function porticoSite(): Plugin[] {
  return [sitePlugin(), offerLit()];
}

import { defineConfig } from 'vite';
import { localPortal } from './portal/dev/site/local-portal.ts';
import { localStore } from './portal/dev/site/local-store.ts';
import { sampleApps } from './portal/dev/site/sample-apps.ts';
import { porticoSite } from './portal/tools/vite/site-plugin.ts';

const server = { host: '127.0.0.1', port: Number(process.env.PORT ?? 5173), strictPort: true };

export default defineConfig({
  plugins: [localPortal(), localStore(), sampleApps(), porticoSite({ platform: 'apps/platform/index.ts' })],
  // The journeys keep caches of their own, so that they can run beside `npm start` or a build.
  cacheDir: process.env.PORTICO_CACHE_DIR,
  resolve: { tsconfigPaths: true },
  build: { outDir: 'dist/site' },
  server: { ...server, watch: { ignored: ['**/dist/**', '**/e2e/**', '**/local-store/**'] } },
  preview: server,
});

import { resolve } from 'node:path';
import type { Plugin } from 'vite';
import { feedPath } from '../../tools/releases/layout.ts';
import { pathOf, readServed, sendFile } from './static-files.ts';

const MOUNT = '/local-store/';
const CHANNEL = 'local';
export const LOCAL_FEED = MOUNT + feedPath(CHANNEL);

/** Lets the development server serve the apps that were published to a folder. A build has none of this. */
export function localStore(): Plugin {
  return {
    name: 'portico-local-store',
    configureServer(server): void {
      const { root, logger } = server.config;
      const store = resolve(root, process.env.PORTICO_LOCAL_STORE ?? 'local-store');
      const read = async (path: string): Promise<Buffer | string | undefined> => {
        // Before the first publish there is no feed, which is no fault.
        return (
          (await readServed(store, path.slice(MOUNT.length))) ?? (path === LOCAL_FEED ? '[]' : undefined)
        );
      };
      server.middlewares.use((request, response, next) => {
        const path = pathOf(request);
        if (!path.startsWith(MOUNT)) return next();
        read(path).then((body) => sendFile(response, path, body), next);
      });

      const printUrls = server.printUrls.bind(server);
      server.printUrls = () => {
        printUrls();
        logger.info(`  Add a built app: npx portico publish --store "${store}" --channel ${CHANNEL}`);
      };
    },
  };
}

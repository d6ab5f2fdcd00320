import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { build, type InlineConfig, mergeConfig, type Rolldown, type ViteDevServer } from 'vite';
import type { AppManifest } from '../../../modules/app/manifest.ts';
import { messageOf } from '../../../modules/core/errors.ts';
import { BUILT_MANIFEST } from './build-plugin.ts';
import { contentOf } from './bundle.ts';
import { type Files, portalConfig } from './dev-portal.ts';

export interface DevState {
  /** The last build that worked. */
  app?: { manifest: AppManifest; files: Files; portalConfig: string };
  /** Why the last build did not. */
  failure?: string;
}

const IN_MEMORY: InlineConfig = {
  logLevel: 'warn',
  build: { write: false, watch: null, minify: false, sourcemap: true, reportCompressedSize: false },
};

/** Keeps a real build of the app in memory, so that what runs in development is what gets deployed. */
export class DevBuild {
  readonly #server: ViteDevServer;
  readonly #portalConfigFile: string;
  #state: Promise<DevState> = Promise.resolve({});
  #queued = false;

  constructor(server: ViteDevServer, portalConfigFile: string) {
    this.#server = server;
    this.#portalConfigFile = portalConfigFile;
    this.#queue();
    server.watcher.on('all', () => this.#queue());
    server.ws.on('connection', () => void this.#state.then(({ failure }) => this.#showFailure(failure)));
  }

  /** Waits for a build that is under way. */
  get state(): Promise<DevState> {
    return this.#state;
  }

  #queue(): void {
    if (this.#queued) return;
    this.#queued = true;
    this.#state = this.#state.then(async (before) => {
      this.#queued = false;
      try {
        const app = await this.#build();
        // The config holds the entry's hash, so saving a file that the app does not use reloads nothing.
        if (before.failure || (before.app && before.app.portalConfig !== app.portalConfig)) {
          this.#server.config.logger.info(`Rebuilt ${app.manifest.appKey}.`, { timestamp: true });
          this.#server.ws.send({ type: 'full-reload' });
        }
        return { app };
      } catch (error) {
        const failure = stripVTControlCharacters(messageOf(error));
        this.#server.config.logger.error(failure, { timestamp: true });
        this.#showFailure(failure);
        return { app: before.app, failure };
      }
    });
  }

  #showFailure(message?: string): void {
    if (message) this.#server.ws.send({ type: 'error', err: { message, stack: '' } });
  }

  async #build(): Promise<NonNullable<DevState['app']>> {
    const { config, watcher } = this.#server;
    const result = await build(mergeConfig({ ...config.inlineConfig, mode: config.mode }, IN_MEMORY));
    const { output } = result as Rolldown.RolldownOutput;
    const sources = output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
    watcher.add(
      sources.filter(
        (id) =>
          isAbsolute(id) && !id.startsWith(config.root) && !id.includes('node_modules') && existsSync(id),
      ),
    );
    const files: Files = new Map(output.map((file) => [`/${file.fileName}`, contentOf(file)]));
    const manifest = JSON.parse(String(files.get(`/${BUILT_MANIFEST}`))) as AppManifest;
    return { manifest, files, portalConfig: JSON.stringify(portalConfig(this.#portalConfigFile, manifest)) };
  }
}

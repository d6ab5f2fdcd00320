import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { type AppManifest, type Endpoint, parseFeed, parseManifest } from '../../../modules/app/manifest.ts';
import { isRecord, type Origin } from '../../../modules/app/validate.ts';
import { createStaticClient } from '../../../modules/context/static-client.ts';
import { messageOf } from '../../../modules/core/errors.ts';
import { DocumentError, type DocumentLimits } from '../../../modules/core/json-document.ts';
import { readServices } from '../../../modules/service-discovery/service.ts';
import { parseConfig } from '../../runtime/config.ts';
import { readSourceManifest, SOURCE_MANIFEST } from '../vite/source-manifest.ts';
import type { Command } from './command.ts';
import { Locations } from './locations.ts';

type ListReader = (content: unknown, origin: Origin) => unknown;

const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** A file's text stays text: it cannot start a line or send the terminal a command. */
const printable = (line: string): string =>
  line.replace(/\p{Cc}/gu, (control) =>
    JSON.stringify(control)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '?'),
  );

function matches(content: Uint8Array, integrity: string): boolean {
  return integrity.split(/ +/).some((hash) => {
    const digest = Buffer.from(hash.slice('sha384-'.length), 'base64');
    return hash && createHash(hash.slice(0, 'sha384'.length)).update(content).digest().equals(digest);
  });
}

/** Reads one file, and those that it names, with the runtime's own parsers. */
class Check {
  readonly lines: string[] = [];
  readonly faults: string[] = [];
  readonly warnings: string[] = [];
  readonly #locations: Locations;
  readonly #fault = (error: unknown): void => void this.faults.push(messageOf(error));
  readonly #warn = (error: unknown): void => void this.warnings.push(messageOf(error));
  #limits?: DocumentLimits;

  constructor(locations: Locations) {
    this.#locations = locations;
  }

  async run(): Promise<void> {
    const { start } = this.#locations;
    const file = this.#locations.fileOf(start);
    if (file && basename(file) === SOURCE_MANIFEST) return this.#sourceManifest(file).catch(this.#fault);
    await this.#read(start, (content, origin) => {
      if (!isRecord(content) || ('value' in content && !('apps' in content)))
        return this.#feed(content, origin);
      if ('apps' in content || !('appKey' in content || 'build' in content))
        return this.#config(content, origin);
      return this.#apps([parseManifest(content, origin)], origin);
    });
  }

  async #read(url: string, reader: ListReader): Promise<void> {
    try {
      const { content, baseUrl } = await this.#locations.read(url, this.#limits);
      await reader(content, { source: this.#locations.sourceOf(url), baseUrl, onWarning: this.#warn });
    } catch (error) {
      this.#fault(error);
    }
  }

  async #sourceManifest(file: string): Promise<void> {
    const { manifest, warnings } = readSourceManifest(file);
    this.warnings.push(...warnings);
    this.lines.push(`Builds ${manifest.appKey} ${manifest.build.version} from ${manifest.build.entryPoint}`);
  }

  async #config(content: unknown, origin: Origin): Promise<void> {
    const { config, warnings } = parseConfig(content, origin);
    const { title, apps, services, context, auth, allowOverrides, limits } = config;
    this.#limits = limits;
    warnings.forEach(this.#warn);
    this.lines.push(
      `Title: ${title ?? 'none'}`,
      `Sign-in: ${auth ? `${auth.clientId} at ${this.#locations.show(auth.authority)}` : 'none'}`,
      `Overrides: ${allowOverrides ? 'allowed' : 'off'}`,
      `Context types: ${context?.types?.join(', ') || 'any'}`,
    );
    const list = async (
      label: string,
      path: string,
      given: unknown[] | Endpoint | undefined,
      reader: ListReader,
    ): Promise<void> => {
      if (!given) return;
      if (Array.isArray(given)) {
        await (async () => reader(given, { ...origin, path }))().catch(this.#fault);
      } else if (given.scopes?.length || !this.#locations.canRead(given.url)) {
        const reason = given.scopes?.length ? 'it needs a token' : 'it is not a local file';
        this.lines.push(`${label}: from ${this.#locations.show(given.url)}, not checked since ${reason}`);
      } else await this.#read(given.url, reader);
    };
    await list('Context items', 'context.items', context?.items, (...args) => this.#items(...args));
    await list('Services', 'services', services, (...args) => this.#services(...args));
    await list('Apps', 'apps', apps, (...args) => this.#feed(...args));
  }

  async #items(content: unknown, origin: Origin): Promise<void> {
    const client = createStaticClient(content, placeOf(origin), this.#fault, this.#limits);
    const items = await client.query({ search: '' }, new AbortController().signal);
    this.lines.push(`Context items: ${items.length}`);
    for (const type of new Set(items.map((item) => item.type.id))) {
      this.lines.push(`  ${type}  ${items.filter((item) => item.type.id === type).length}`);
    }
  }

  #services(content: unknown, origin: Origin): void {
    const services = readServices(content, placeOf(origin), this.#fault, origin.baseUrl, this.#limits);
    this.lines.push(`Services: ${services.size}`);
    for (const { key, uri, defaultScopes } of services.values()) {
      this.lines.push(`  ${[key, this.#locations.show(uri), ...defaultScopes].join('  ')}`);
    }
  }

  #feed(content: unknown, origin: Origin): void {
    const { manifests, faults } = parseFeed(content, origin, this.#limits);
    for (const { error } of faults) this.#fault(error);
    this.#apps([...manifests.values()], origin);
  }

  #apps(manifests: AppManifest[], { source }: Origin): void {
    this.lines.push(`Apps: ${manifests.length}`);
    for (const { appKey, displayName, roles, build } of manifests) {
      const needs = roles?.length ? [`for ${roles.join(' or ')}`] : [];
      this.lines.push(
        `  ${[appKey, build.version, displayName, this.#locations.show(build.entryPoint), ...needs].join('  ')}`,
      );

      const file = this.#locations.fileOf(build.entryPoint);
      const entry = `the entry of "${appKey}", ${this.#locations.show(build.entryPoint)},`;
      if (!file) continue;
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
        this.#warn(
          new DocumentError(
            source,
            `${entry} is not there. Deploy it with this file, or set "build.assetPath".`,
          ),
        );
      } else if (build.integrity && !matches(readFileSync(file), build.integrity)) {
        this.#fault(
          new DocumentError(
            source,
            `${entry} does not match "build.integrity". Use the manifest that was built with it.`,
          ),
        );
      }
    }
  }
}

function placeOf({ source, path }: Origin): string {
  return path ? `${source}, "${path}"` : source;
}

export const check: Command = {
  usage: 'check <file or URL> [options]',
  summary: 'Reads a config, a feed or a manifest as a portal would, and prints what it would load.',
  details: ['--strict  Fails on warnings too, such as a key that looks like a typo.'],
  options: { strict: { type: 'boolean' } },
  positionals: [1, 1],
  async run([given = ''], options, { cwd, print, warn }) {
    const result = new Check(new Locations(given, cwd));
    await result.run();
    const { lines, faults, warnings } = result;
    for (const line of lines) print(printable(line));
    for (const warning of warnings) warn(`warning: ${printable(warning)}`);
    for (const fault of faults) warn(`error: ${printable(fault)}`);
    const failed = faults.length > 0 || (options.strict && warnings.length > 0);
    (failed ? warn : print)(`${count(faults.length, 'fault')}, ${count(warnings.length, 'warning')}.`);
    return failed ? 1 : 0;
  },
};

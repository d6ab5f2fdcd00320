import { join, posix, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { likelyMeant } from '../../../modules/documents/spelling.ts';
import type { ChannelConfig } from './app-config.ts';
import type { Build } from './build.ts';
import type { Channel, Entry, Outcome, Standing } from './channel.ts';
import { latestEntry, trailOf } from './history.ts';
import { FEEDS, versionPath } from './layout.ts';
import { readRecord, storeExists } from './records.ts';
import { type Progress, uploadBuild } from './upload.ts';
import { isElsewhere, pathOf, urlOf } from './urls.ts';

export interface Result extends Outcome {
  /** What whoever ran the command may not expect. */
  notes?: string[];
}

async function unknownApp(channel: Channel, appKey: string): Promise<Error> {
  const keys = (await channel.entries()).map((entry) => entry.appKey);
  const meant = likelyMeant(appKey, keys);
  const remedy = meant ? `Did you mean "${meant}"?` : '"portico releases" lists the apps and their channels.';
  return new Error(`The channel "${channel.name}" has no app "${appKey}". ${remedy}`);
}

/** The entry with which a version was last published or promoted to a channel. */
function entryOf(version: string, { history }: Standing, channel: Channel, appKey: string): Entry {
  const found = history.findLast(
    ({ action, entry }) => action !== 'rollback' && entry?.build.version === version,
  );
  if (found?.entry) return found.entry;
  throw new Error(
    `${appKey} ${version} has never been live on "${channel.name}". "portico releases ${appKey}" lists what has.`,
  );
}

/** Someone may have cleared old builds out of the store, and a feed must never name files that are gone. */
async function refuseIfGone({ store }: Channel, { appKey, build }: Entry): Promise<void> {
  if (!build.assetPath?.startsWith('../builds/')) return;
  const folder = posix.join(FEEDS, pathOf(build.assetPath));
  const { content } = await readRecord(store, versionPath(appKey, build.version));
  const { files = [pathOf(build.entryPoint)] } = (content ?? {}) as { files?: string[] };
  const present = new Set(await store.list(folder));
  const gone = files.find((path) => !present.has(path));
  if (gone === undefined) return;
  throw new Error(`${folder}${gone} is no longer in the store. Publish ${appKey} ${build.version} again.`);
}

export async function publish(
  channel: Channel,
  build: Build,
  { config, onProgress }: { config?: ChannelConfig; onProgress?: (progress: Progress) => void } = {},
): Promise<Result> {
  const { manifest } = build;
  if (build.folder && `${channel.store.name}${sep}`.startsWith(join(build.folder, sep))) {
    throw new Error(
      `The store is inside ${build.folder}, and would be published with it. Choose another --store.`,
    );
  }
  // Whatever in the store stops the release should do so before any file is written.
  await storeExists(channel.store);
  await channel.standingOf(manifest.appKey);
  const assetPath = `../${urlOf(await uploadBuild(channel.store, build, onProgress))}`;
  const outcome = await channel.change(manifest.appKey, 'publish', (standing) => ({
    ...manifest,
    // An icon is relative to the feed, where the other URLs are relative to the asset path.
    icon: manifest.icon && (isElsewhere(manifest.icon) ? manifest.icon : assetPath + manifest.icon),
    config: config ?? latestEntry(standing)?.config ?? manifest.config,
    build: { ...manifest.build, assetPath },
  }));
  const overruled = !config && manifest.config && !isDeepStrictEqual(manifest.config, outcome.after?.config);
  const note = `"${channel.name}" keeps its own config, not the one in the manifest. Change it with --config.`;
  return { ...outcome, notes: overruled ? [note] : [] };
}

export async function promote(
  from: Channel,
  channel: Channel,
  appKey: string,
  { config, version }: { config?: ChannelConfig; version?: string } = {},
): Promise<Result> {
  const source = await from.standingOf(appKey);
  if (!latestEntry(source)) throw await unknownApp(from, appKey);
  const entry = version ? entryOf(version, source, from, appKey) : source.live;
  if (!entry) throw new Error(`${appKey} is withdrawn from "${from.name}". Publish it, or name a --version.`);
  await refuseIfGone(channel, entry);
  const outcome = await channel.change(appKey, 'promote', (standing) => ({
    ...entry,
    config: config ?? latestEntry(standing)?.config,
  }));
  const lacking = entry.config && !outcome.after?.config;
  const note = `${appKey} has a config on "${from.name}", and none on "${channel.name}". Give it one with --config.`;
  return { ...outcome, notes: lacking ? [note] : [] };
}

export async function rollback(
  channel: Channel,
  appKey: string,
  { to, restoreConfig }: { to?: string; restoreConfig?: boolean } = {},
): Promise<Result> {
  let notes: string[] = [];
  const outcome = await channel.change(appKey, 'rollback', async (standing) => {
    const { live, history } = standing;
    const latest = latestEntry(standing);
    if (!latest) throw await unknownApp(channel, appKey);
    const previous = trailOf(history).at(-2);
    // A pipeline may run the same rollback twice, and the second must not go back a further step.
    const repeated = !to && live && history.at(-1)?.action === 'rollback';
    const version = to ?? (repeated ? live.build.version : previous);
    if (!version) {
      throw new Error(
        `Nothing of ${appKey} was live on "${channel.name}" just before ${latest.build.version}. ` +
          'Take it off with "portico withdraw", or name a version with --to.',
      );
    }
    const target = entryOf(version, standing, channel, appKey);
    await refuseIfGone(channel, target);

    notes = [];
    if (repeated && previous) notes.push(`It was rolled back already. To go further, add --to ${previous}.`);
    if (restoreConfig || isDeepStrictEqual(target.config, latest.config)) return target;
    notes.push(`${version} was released with another config. To bring that back too, add --restore-config.`);
    return { ...target, config: latest.config };
  });
  return { ...outcome, notes };
}

export function withdraw(channel: Channel, appKey: string): Promise<Result> {
  return channel.change(appKey, 'withdraw', async (standing) => {
    if (!latestEntry(standing)) throw await unknownApp(channel, appKey);
    return undefined;
  });
}

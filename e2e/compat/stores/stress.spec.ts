import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { portico } from '../../../portal/tools/releases/releases.fixture.ts';
import { expect } from '../../support/index.ts';
import { startCommand, writeBuild } from './command.ts';
import { test } from './fixtures.ts';

const READ_EVERY_MS = 20;
const DIE_AT_STEP = ['--import', new URL('die-at-step.mjs', import.meta.url).href];

/** A new store. `read` gets a file as a web server would, with none of the command's code. */
interface Place {
  env: Record<string, string>;
  feedUrl: string;
  read(url: URL | string): Promise<string | undefined>;
}

const PLACES = {
  'a folder': test.extend<{ newPlace: () => Place }>({
    newPlace: ({ cwd }, use) =>
      use(() => {
        const store = join(cwd, randomUUID());
        return {
          env: { PORTICO_STORE: store },
          feedUrl: pathToFileURL(join(store, 'feeds/test.json')).href,
          read: (url) => readFile(new URL(url), 'utf8').catch(() => undefined),
        };
      }),
  }),
  Azurite: test.extend<{ newPlace: () => Place }>({
    newPlace: ({ azurite }, use) =>
      use(() => {
        const store = azurite.newContainer();
        return {
          env: { PORTICO_STORE: store, AZURE_STORAGE_KEY: azurite.key },
          feedUrl: `${store}/feeds/test.json`,
          read: (url) =>
            fetch(`${String(url)}?${azurite.sasFor('r')}`).then((reply) =>
              reply.ok ? reply.text() : undefined,
            ),
        };
      }),
  }),
};

/** The version of each app in the feed. Fails unless the feed parses, and all that it names is there and whole. */
async function liveIn(place: Place, checked = new Set<string>()) {
  const text = await place.read(place.feedUrl);
  const live: Record<string, string> = {};
  for (const { appKey, build } of text === undefined ? [] : JSON.parse(text).value) {
    live[appKey] = build.version;
    if (checked.has(build.assetPath)) continue;
    checked.add(build.assetPath);
    for (const file of ['app.js', 'chunk.js', 'app.css']) {
      const content = await place.read(new URL(build.assetPath + file, place.feedUrl));
      expect(content).toContain(`${appKey}-${build.version}`);
    }
  }
  return live;
}

/** Latest first. */
async function historyIn({ env }: Place, appKey: string): Promise<string[]> {
  const { out } = await portico('.', `releases ${appKey} --json`, env);
  return JSON.parse(out || '[]').map(({ version }) => version);
}

for (const [kind, test] of Object.entries(PLACES)) {
  test(`on ${kind}, twenty processes that publish at once lose nothing`, async ({ cwd, newPlace }) => {
    test.slow();
    const place = newPlace();
    const teams = Array.from({ length: 14 }, (_, index) => `team${index}`);
    const versions = Array.from({ length: 6 }, (_, index) => `1.0.${index}`);
    const builds = [
      ...teams.map((appKey) => writeBuild(cwd, appKey, '1.0.0')),
      ...versions.map((version) => writeBuild(cwd, 'shared', version)),
    ];
    let running = true;
    const ended = Promise.all(
      builds.map((build) => startCommand(cwd, `publish ${build} --channel test`, place.env)),
    ).finally(() => (running = false));

    // Meanwhile a reader never sees a feed that is torn, or that has lost an app.
    let seen: string[] = [];
    const checked = new Set<string>();
    try {
      while (running) {
        const now = Object.keys(await liveIn(place, checked));
        expect(now.slice(0, seen.length)).toEqual(seen);
        seen = now;
        await Promise.race([ended, delay(READ_EVERY_MS)]);
      }
    } finally {
      await ended;
    }
    expect((await ended).filter(({ code }) => code !== 0)).toEqual([]);

    const live = await liveIn(place);
    expect(Object.keys(live).sort()).toEqual([...teams, 'shared'].sort());
    for (const appKey of teams) expect(await historyIn(place, appKey)).toEqual(['1.0.0']);
    const history = await historyIn(place, 'shared');
    expect(history.toSorted()).toEqual(versions);
    expect(history[0]).toBe(live.shared);
  });

  for (const [which, earlier] of Object.entries({ 'first publish': [], publish: ['diary', 'map'] })) {
    test(`on ${kind}, a ${which} that is killed at any step breaks and blocks nothing`, async ({
      cwd,
      newPlace,
    }) => {
      test.slow();
      const outcomes = new Set<string | undefined>();
      const before = earlier.length > 0 ? ['1.0.0'] : [];
      for (let step = 1; ; step++) {
        const place = newPlace();
        const publish = async (appKey: string, version: string) => {
          const line = `publish ${writeBuild(cwd, appKey, version)} --channel test`;
          expect(await portico(cwd, line, place.env), `after step ${step}`).toMatchObject({
            code: 0,
            err: '',
          });
        };
        for (const appKey of earlier) await publish(appKey, '1.0.0');

        const line = `publish ${writeBuild(cwd, 'diary', '2.0.0')} --channel test`;
        const { code, signal, output } = await startCommand(
          cwd,
          line,
          { ...place.env, DIE_AT_STEP: step },
          DIE_AT_STEP,
        );
        if (code === 0) break;
        expect(signal, output).toBe('SIGKILL');

        const { diary, map } = await liveIn(place);
        outcomes.add(diary);
        expect(map).toBe(before[0]);
        expect(await historyIn(place, 'diary')).toEqual(diary === '2.0.0' ? [diary, ...before] : before);

        await publish('map', '2.0.0');
        await publish('diary', '2.0.0');
        expect(await liveIn(place)).toEqual({ diary: '2.0.0', map: '2.0.0' });
        for (const appKey of ['diary', 'map'])
          expect(await historyIn(place, appKey)).toEqual(['2.0.0', ...before]);
      }
      // It was killed both before and after the release took effect.
      expect([...outcomes]).toEqual([before[0], '2.0.0']);
    });
  }
}

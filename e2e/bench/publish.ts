import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { portico } from '../../portal/tools/releases/releases.fixture.ts';
import { writeBuild } from '../compat/stores/command.ts';
import { check } from './check.ts';
import type { Sample } from './stage.ts';

const PUBLISHES = 7;

/** Publishes one app, and copies its files and its entry for the others. */
async function fillStore(cwd: string, apps: number) {
  await portico(cwd, `publish ${writeBuild(cwd, 'first', '1.0.0')} --channel test`);
  const file = join(cwd, 'store/feeds/test.json');
  const feed = JSON.parse(readFileSync(file, 'utf8'));
  const entry = JSON.stringify(feed.value[0]);
  for (let index = 1; index < apps; index++) {
    cpSync(join(cwd, 'store/builds/first'), join(cwd, `store/builds/app${index}`), { recursive: true });
    feed.value.push(JSON.parse(entry.replaceAll('first', `app${index}`)));
  }
  writeFileSync(file, JSON.stringify(feed, null, 2));
}

/** The median time of a publish to a folder. It runs in this process, since Node's start would hide any growth. */
export async function publishAmong(apps: number): Promise<Sample> {
  const cwd = mkdtempSync(join(tmpdir(), 'portico-bench-'));
  try {
    await fillStore(cwd, apps);
    const times: number[] = [];
    for (let patch = 1; patch <= PUBLISHES; patch++) {
      const build = writeBuild(cwd, 'first', `1.0.${patch}`);
      const began = performance.now();
      const { out } = await portico(cwd, `publish ${build} --channel test`);
      times.push(performance.now() - began);
      check('The release', out.startsWith(`first 1.0.${patch} is live`), true);
    }
    check('The apps', JSON.parse((await portico(cwd, 'releases --json')).out).length, apps);
    return { value: times.sort((a, b) => a - b)[PUBLISHES >> 1] as number };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

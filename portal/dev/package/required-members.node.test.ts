import assert from 'node:assert/strict';
import { realpathSync } from 'node:fs';
import { test } from 'node:test';
import { project } from '../../tools/vite/project.fixture.ts';
import { readPublicApi } from './public-api.ts';
import { brokenMembers } from './required-members.ts';

const RELEASED = `
  interface Base { signal: string }
  export interface Env extends Base { build: { version: string }; limits?: { depth?: number } }
  export interface Providers { event: object }
  export type Modules = { [Name in keyof Providers]: Providers[Name] } & { dispose(): void };
  interface Options { url: string }
  export declare function load(options: Options): void;
  export declare abstract class Model { abstract refresh(): void; reset(): void }
  export interface OwnEventMap { saved: string }
  export {};`;

/** The paths that the check refuses after these edits to the released declarations. */
function refusedAfter(t, ...edits) {
  const membersOf = (text) =>
    readPublicApi(realpathSync(project(t, { 'index.d.ts': text })), { '.': './dist/lib/index.js' })
      .requiredMembers;
  const edited = edits.reduce((text, [from, to]) => text.replace(from, to), RELEASED);
  return brokenMembers(membersOf(RELEASED), membersOf(edited))
    .map((problem) => problem.split(' ')[0])
    .sort();
}

test('a new required member is refused, however it comes into a type', (t) => {
  const refused = refusedAfter(
    t,
    ['signal: string', 'signal: string; hidden$: boolean'],
    ['version: string', 'version: string; styles: string[]'],
    ['depth?: number', 'depth: number'],
    ['event: object', 'event: object; locale: object'],
    ['url: string', 'url: string; scopes: string[]'],
    ['reset()', 'abstract reset()'],
  );
  assert.deepEqual(refused, [
    'Base.hidden$',
    'Env.build.styles',
    'Env.hidden$',
    'Env.limits?.depth',
    'Model.reset',
    'Modules.locale',
    'Options.scopes',
    'Providers.locale',
  ]);
});

test('a required member may neither go nor become optional', (t) => {
  const refused = refusedAfter(t, ['version: string', 'version?: string'], ['dispose(): void', '']);
  assert.deepEqual(refused, ['Env.build.version', 'Modules.dispose']);
});

test('optional members, methods of a class, events and new types are welcome', (t) => {
  const refused = refusedAfter(
    t,
    ['signal: string', 'signal: string; hidden$?: boolean; frame?: { scopes: string[] }'],
    ['reset(): void', 'reset(): void; clear(): void'],
    ['saved: string', 'saved: string; opened: string'],
    ['export {}', 'export interface Frame { url: string }; export {}'],
  );
  assert.deepEqual(refused, []);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ownerOf } from './owner.ts';

const app = (name, folder, entry, showing = true) => ({
  name,
  showing,
  files: [`https://apps.test/${folder}/${entry}.js`, `https://apps.test/${folder}/`],
});
const SUSPECTS = [
  app('hidden', 'hidden', 'app', false),
  app('diary', 'diary', 'app'),
  app('inner', 'diary/inner', 'app'),
  app('page of map', 'map', 'app', false),
  app('tile of map', 'map', 'app'),
  app('left', 'both', 'left'),
  app('right', 'both', 'right'),
  app('zoned', 'zoned', 'app', false),
];
const ALL = SUSPECTS.map(({ name }) => name);
const named = (name) => SUSPECTS.find((suspect) => suspect.name === name);

const FRAMES = {
  react: '    at render (https://apps.test/hidden/react-1a2b.js:1:9)',
  page: 'toast@https://host.test/host.js:3:1',
  inline: '    at https://host.test/news?page=2:14:3',
  evaluated: '@https://host.test/host.js line 3 > eval:1:6',
  cdn: '    at open (https://cdn.test/dialog.js:1:1)',
  console: '    at <anonymous>:1:15',
  native: 'dispatchEvent@[native code]',
};
const frameOf = (name) => FRAMES[name] ?? `    at run (https://apps.test/${name}.js:1:1)`;

// What is known; then the mount, whether that is certain, and the mounts of which it is proven to be one's.
const TABLE: [string, Record<string, string>, ...unknown[]][] = [
  [
    'lies in a container, whoever put it there',
    { container: 'diary', stack: 'page' },
    'diary',
    true,
    ['diary'],
  ],
  ['an entry is the direct caller', { stack: 'diary/app' }, 'diary', true, ['diary']],
  ['a chunk is, called by the page', { stack: 'diary/chunk page' }, 'diary', true, ['diary']],
  ['a hidden app is, whatever the hint', { stack: 'hidden/app', hint: 'diary' }, 'hidden', true, ['hidden']],
  ['an app in the folder of another is', { stack: 'diary/inner/chunk' }, 'inner', true, ['inner']],
  ['an entry in a folder that two apps share is', { stack: 'both/right' }, 'right', true, ['right']],
  ['a chunk in that folder is', { stack: 'both/chunk', hint: 'right' }, 'right', false, ['left', 'right']],
  ['a script of two mounts is', { stack: 'map/app' }, 'tile of map', true, ['page of map', 'tile of map']],
  [
    'the same, with a hint',
    { stack: 'map/app', hint: 'page of map' },
    'page of map',
    true,
    ['page of map', 'tile of map'],
  ],
  ['an app calls a shared library', { stack: 'react native react diary/app' }, 'diary', false, ['diary']],
  ['a shared library runs alone', { stack: 'react react' }, undefined, false, ALL],
  ['the same, with a hint', { stack: 'react', hint: 'diary' }, 'diary', false, ALL],
  ['the same, at a click', { stack: 'react', actor: 'diary', hint: 'left' }, 'diary', false, ['diary']],
  ['an unknown script runs at a click', { stack: 'cdn', actor: 'diary' }, 'diary', false, []],
  ['Zone.js calls a shared library back', { stack: 'react zoned/app' }, undefined, false, ALL],
  ['the app with Zone.js is the direct caller', { stack: 'zoned/app' }, 'zoned', true, ['zoned']],
  ['an app calls an unknown script', { stack: 'cdn diary/app' }, 'diary', false, []],
  ['an app calls the page', { stack: 'page diary/app' }, 'diary', false, []],
  ['an app dispatches to a listener with no frame', { stack: 'native diary/app' }, 'diary', false, []],
  [
    'the page runs, whatever the hint',
    { stack: 'page inline evaluated', hint: 'diary' },
    undefined,
    true,
    [],
  ],
  ['a console runs', { stack: 'console' }, undefined, true, []],
  ['Zone.js calls the page back', { stack: 'page zoned/app' }, undefined, false, []],
  ['an unknown script runs', { stack: 'cdn' }, undefined, false, []],
  ['the same, with a hint', { stack: 'cdn', hint: 'diary' }, 'diary', false, []],
  ['the stack is empty', { stack: '' }, undefined, false, []],
  ['the stack has only the browser', { stack: 'native' }, undefined, false, []],
];

for (const [title, { container, stack, actor, hint }, ...expected] of TABLE) {
  test(`${title}: ${stack}`, () => {
    const { mount, certain, among } = ownerOf({
      suspects: SUSPECTS,
      container: named(container),
      frames: stack.split(' ').filter(Boolean).map(frameOf),
      libraries: ['react-1a2b.js'],
      pageScripts: () => ['', 'https://host.test/host.js', 'https://host.test/news?page=2'],
      wrapsCallbacks: (frame) => frame.includes('/zoned/'),
      actor: named(actor),
      hint: () => named(hint),
    });
    assert.deepEqual([mount?.name, certain, among.map(({ name }) => name)], expected);
  });
}

import { pickContext } from '../../support/index.ts';
import { FRAMED, startFramedSite } from './framed-sites.ts';
import {
  choose,
  expect,
  expectView,
  follow,
  frameOf,
  go,
  LINKED,
  open,
  startPortal,
  test as base,
  UNMODIFIED,
  type View,
} from './suite.ts';

// To try others: WALK_SEEDS=10-40 npm run test:e2e -- routers/walk
const [FIRST_SEED, LAST_SEED = FIRST_SEED] = (process.env.WALK_SEEDS ?? '1-3').split('-').map(Number);
const STEPS = 40;

const LINKS = { List: 'list', 'Item 7': 'item 7', 'Item 8': 'item 8', Safety: 'guide' };
const PROJECTS = { p1: 'Blåhval', p2: 'Kestrel', p3: 'Paper study' };

/** A linear congruential generator. Only its high bits are used, as the low ones repeat quickly. */
function chooser(seed: number) {
  let state = Math.imul(seed, 2_654_435_761);
  return <T>(options: T[]): T => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return options[Math.floor((state / 2 ** 32) * options.length)];
  };
}

type Chooser = ReturnType<typeof chooser>;

const IN_PAGE = [...UNMODIFIED, ...LINKED];

/** Each gives the apps of one walk. */
const CASTS = {
  /** Lit, React Router and Vue Router, and one more of any kind. Each may be kept. */
  'apps in the page'(pick: Chooser) {
    const of = (library: string) => pick(IN_PAGE.filter((name) => name.startsWith(library)));
    const names = ['lit', of('react'), of('vue'), pick(IN_PAGE)];
    return names.map((name) => name + pick(['', '-kept']));
  },
  /** Each kind of frame is kept in every other walk. One app in the page hears the same history. */
  'framed apps'(pick: Chooser, seed: number) {
    const hashed = pick(FRAMED.filter((name) => name.includes('hash')));
    const names = ['frame-react', 'frame-vue', 'frame-server', hashed, pick(IN_PAGE)];
    return names.map((name, index) => ((seed + index) % 2 ? `${name}-kept` : name));
  },
};

const isFramed = (app: string) => app.startsWith('frame-');

const test = base.extend({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async site({}, use) {
    const framed = await Promise.all(FRAMED.map((name) => startFramedSite(name, () => site.url)));
    const apps = framed.flatMap(({ manifest }) => {
      const kept = `${manifest.appKey}-kept`;
      return [manifest, { ...manifest, appKey: kept, displayName: kept, keepAlive: true }];
    });
    const site = await startPortal('/', apps);
    await use(site);
    await Promise.all([site, ...framed].map((server) => server.close()));
  },
});

/** One start of an app in the page, or one document of a frame. */
interface Life {
  draft: string;
  /** A framed document's `data-load`. */
  load?: string;
  /** Each history entry that it has shown. */
  entries: Set<View>;
}

/** What a browser's history should hold, and the apps that should be alive. */
class Model {
  entries: View[] = [{ app: 'launcher', context: 'p1' }];
  index = 0;
  lives = new Map<string, Life>();
  /** Whether the last step may have cost a frame its document. */
  mayLoad = false;

  get view() {
    return this.entries[this.index];
  }

  push(change: Partial<View>) {
    this.entries.splice(this.index + 1, Infinity, { ...this.view, ...change });
    this.move(1);
  }

  move(delta: number) {
    this.index += delta;
    for (const app of this.lives.keys()) {
      if (app !== this.view.app && !app.endsWith('-kept')) this.lives.delete(app);
    }
  }

  /** A kept frame stays where it was, unless it can show its start page with no download. */
  startOf(app: string) {
    const shown = [...(this.lives.get(app)?.entries ?? [])].map(({ route }) => route);
    const stays = isFramed(app) && !app.includes('hash') && shown.length > 0 && !shown.includes('list');
    return stays ? shown.at(-1) : 'list';
  }

  /** Notes that the present entry shows, in a frame's document if that has a `load`. */
  settle(load?: string) {
    const { app } = this.view;
    const last = this.lives.get(app);
    const life =
      last && (last.load === load || !this.mayLoad) ? last : { draft: '', load, entries: new Set() };
    this.lives.set(app, life);
    life.entries.delete(this.view);
    life.entries.add(this.view);
    this.mayLoad = false;
    return life;
  }
}

async function walk(page, cast: string[], pick: Chooser) {
  const model = new Model();
  const other = <T>(options: T[], present: T) => pick(options.filter((option) => option !== present));
  const inApp = () => (isFramed(model.view.app) ? frameOf(page, model.view.app) : page);
  const draft = () => inApp().getByRole('textbox', { name: 'Draft' });

  // Each step gives what it did, or nothing if it cannot be taken from here.
  const link = async () => {
    const { app, route } = model.view;
    if (app === 'launcher') return undefined;
    const name = pick(Object.keys(LINKS).filter((each) => LINKS[each] !== route));
    await follow(inApp(), name);
    model.push({ route: LINKS[name] });
    // "Item 8" is a plain link, which a router with paths leaves to the browser.
    model.mayLoad = app.includes('server') || (name === 'Item 8' && !app.includes('hash'));
    return `link ${name}`;
  };
  const switchApp = async () => {
    const app = other(['launcher', ...cast], model.view.app);
    await (app === 'launcher' ? follow(page, 'Home') : open(page, `/apps/${app}`));
    model.push({ app, route: app === 'launcher' ? undefined : model.startOf(app) });
    return `open ${app}`;
  };
  const chooseContext = async () => {
    const context = other([...Object.keys(PROJECTS), 'none'], model.view.context);
    if (context === 'none') await choose(page, null);
    else await (pick([true, false, false]) ? pickContext(page, PROJECTS[context]) : choose(page, context));
    model.push({ context });
    return `choose ${context}`;
  };
  const traverse = async () => {
    const delta = pick([-3, -2, -1, -1, -1, 1, 1, 2].filter((each) => model.entries[model.index + each]));
    if (!delta) return undefined;
    await go(page, delta);
    model.move(delta);
    model.mayLoad = !model.lives.get(model.view.app)?.entries.has(model.view);
    return `go ${delta}`;
  };
  const type = async () => {
    if (model.view.app === 'launcher') return undefined;
    model.lives.get(model.view.app).draft = `draft ${taken.length}`;
    await draft().fill(`draft ${taken.length}`);
    return 'type';
  };
  const reload = async () => {
    const title = await page.title();
    await page.reload();
    await expect(page).toHaveTitle(title);
    model.lives.clear();
    return 'reload';
  };

  const taken: string[] = [];
  await page.goto('/?context=p1');
  await expectView(page, model.view);
  // Only `history.length` counts a frame's own entries, each of which would cost a press of Back.
  const readPlace = () =>
    page.evaluate(() => [navigation.currentEntry.index, navigation.entries().length, history.length]);
  const first = await readPlace();
  const steps = [
    link,
    link,
    link,
    switchApp,
    switchApp,
    chooseContext,
    chooseContext,
    traverse,
    traverse,
    traverse,
    type,
    reload,
  ];
  while (taken.length < STEPS) {
    const step = await pick(steps)();
    if (!step) continue;
    taken.push(step);
    const story = taken.join(', ');
    const { app, route } = model.view;
    await expectView(page, model.view, story);
    const added = model.entries.length - 1;
    expect(await readPlace(), story).toEqual([first[0] + model.index, first[1] + added, first[2] + added]);
    if (app === 'launcher') continue;
    const load = isFramed(app) ? await inApp().locator('body').getAttribute('data-load') : undefined;
    const life = model.settle(load);
    expect(load, `the frame keeps its document after ${story}`).toBe(life.load);
    await expect(draft(), story).toHaveValue(life.draft);
    if (isFramed(app)) await expect(page, story).toHaveTitle(route);
  }
}

for (const [kind, castFor] of Object.entries(CASTS)) {
  for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++) {
    // Seeds that were asked for by name all run in Firefox too.
    const tag = seed === FIRST_SEED || process.env.WALK_SEEDS ? ' @firefox' : '';
    test(`the URL, the header and ${kind} agree after each step of walk ${seed}${tag}`, ({ page }) => {
      const pick = chooser(seed);
      return walk(page, castFor(pick, seed), pick);
    });
  }
}

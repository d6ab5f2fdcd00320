import { pickContext } from '../../support/index.ts';
import {
  choose,
  expect,
  expectView,
  field,
  follow,
  go,
  LINKED,
  open,
  test,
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

/** Lit, React Router and Vue Router in every walk, and one more of any kind. Each may be kept. */
function castFor(pick: ReturnType<typeof chooser>) {
  const all = [...UNMODIFIED, ...LINKED];
  const of = (library: string) => pick(all.filter((name) => name.startsWith(library)));
  const names = ['lit', of('react'), of('vue'), pick(all)];
  return names.map((name) => name + pick(['', '-kept']));
}

/** What a browser's history should hold, and the drafts that should be alive. */
class Model {
  entries: View[] = [{ app: 'launcher', context: 'p1' }];
  index = 0;
  drafts = new Map<string, string>();

  get view() {
    return this.entries[this.index];
  }

  push(change: Partial<View>) {
    this.entries.splice(this.index + 1, Infinity, { ...this.view, ...change });
    this.move(1);
  }

  move(delta: number) {
    this.index += delta;
    for (const app of this.drafts.keys()) {
      if (app !== this.view.app && !app.endsWith('-kept')) this.drafts.delete(app);
    }
  }
}

for (let seed = FIRST_SEED; seed <= LAST_SEED; seed++) {
  test(`the URL, the header and the app agree after each step of walk ${seed}${seed === FIRST_SEED ? ' @firefox' : ''}`, async ({
    page,
  }) => {
    const pick = chooser(seed);
    const cast = castFor(pick);
    const model = new Model();
    const other = <T>(options: T[], present: T) => pick(options.filter((option) => option !== present));

    // Each step gives what it did, or nothing if it cannot be taken from here.
    const link = async () => {
      if (model.view.app === 'launcher') return undefined;
      const name = pick(Object.keys(LINKS).filter((each) => LINKS[each] !== model.view.route));
      await follow(page, name);
      model.push({ route: LINKS[name] });
      return `link ${name}`;
    };
    const switchApp = async () => {
      const app = other(['launcher', ...cast], model.view.app);
      await (app === 'launcher' ? follow(page, 'Home') : open(page, `/apps/${app}`));
      model.push({ app, route: app === 'launcher' ? undefined : 'list' });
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
      return `go ${delta}`;
    };
    const type = async () => {
      if (model.view.app === 'launcher') return undefined;
      model.drafts.set(model.view.app, `draft ${taken.length}`);
      await field(page, 'Draft').fill(`draft ${taken.length}`);
      return 'type';
    };
    const reload = async () => {
      const title = await page.title();
      await page.reload();
      await expect(page).toHaveTitle(title);
      model.drafts.clear();
      return 'reload';
    };

    const taken: string[] = [];
    await page.goto('/?context=p1');
    await expectView(page, model.view);
    const firstIndex = await page.evaluate(() => navigation.currentEntry.index);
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
      await expectView(page, model.view, story);
      const place = await page.evaluate(() => [navigation.currentEntry.index, navigation.entries().length]);
      expect(place, story).toEqual([firstIndex + model.index, firstIndex + model.entries.length]);
      if (model.view.app === 'launcher') continue;
      await expect(field(page, 'Draft'), story).toHaveValue(model.drafts.get(model.view.app) ?? '');
    }
  });
}

import { expect, test as base } from '../../support/index.ts';
import { type Send, withWebKit } from './driver.ts';

/** Runs in the page. Finds the visible element that matches and whose label or text has `text`, in any shadow root. */
function find(selector: string, text: string) {
  const within = (root): Element[] =>
    [...root.querySelectorAll('*')].flatMap((element) => [
      element,
      ...(element.shadowRoot ? within(element.shadowRoot) : []),
    ]);
  const nameOf = (element) =>
    `${element.ariaLabel ?? ''} ${element.labels?.[0]?.textContent ?? ''} ${element.textContent}`;
  return within(document).find(
    (element) => element.matches(selector) && element.checkVisibility() && nameOf(element).includes(text),
  );
}

const finding = (selector: string, text: string) =>
  `(${String(find)})(${JSON.stringify(selector)}, ${JSON.stringify(text)})`;

/** Runs in the page. The middle of the element, if a click there would reach it. */
function pointOn(element?: Element) {
  if (!element) return null;
  element.scrollIntoView({ block: 'center', behavior: 'instant' });
  const { left, top, width, height } = element.getBoundingClientRect();
  const [x, y] = [left + width / 2, top + height / 2].map(Math.round);
  return element.contains((element.getRootNode() as Document).elementFromPoint(x, y)) ? { x, y } : null;
}

/** What a user does in one window. Each step waits for its element, as Playwright's do. */
export class Tab {
  readonly #send: Send;
  /** The title of the iframe whose page this stands for, if it is not the window's. */
  readonly #frame?: string;

  constructor(send: Send, frame?: string) {
    this.#send = send;
    this.#frame = frame;
  }

  /** The page in an iframe. Each step finds that anew, since the portal may have replaced it. */
  frame = (title: string) => new Tab(this.#send, title);

  goto = (url: string) => this.#send('/url', { url });
  url = () => this.#send('/url');
  reload = () => this.#send('/refresh', {});
  /** WebDriver's own command waits for a page to load, and a guard may decide that none will. */
  back = () => this.evaluate('history.back()');

  async evaluate(expression: string) {
    if (!this.#frame) return this.#run(expression);
    const id = await this.#run(this.#iframe);
    if (!id) throw new Error(`There is no iframe "${this.#frame}".`);
    await this.#send('/frame', { id });
    try {
      return await this.#run(expression);
    } finally {
      await this.#send('/frame', { id: null });
    }
  }

  /** Polls what `use` makes of an element. A script fails while a page is being replaced, which counts as none. */
  expect(selector: string, text: string, use: (element?: Element) => unknown) {
    return expect.poll(() => this.#with(selector, text, use), `${selector} with "${text}"`);
  }

  sees = (selector: string, text = '') => this.expect(selector, text, (element) => !!element).toBe(true);
  seesNo = (selector: string, text = '') => this.expect(selector, text, (element) => !!element).toBe(false);

  async click(selector: string, text = '') {
    let [before, point] = [] as ({ x: number; y: number } | null)[];
    const isAtRest = async () => {
      [before, point] = [point, await this.#with(selector, text, pointOn)];
      return !!point && point.x === before?.x && point.y === before.y;
    };
    await expect
      .poll(isAtRest, { message: `${selector} with "${text}" can be clicked`, intervals: [50] })
      .toBe(true);
    const press = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }));
    const corner = this.#frame
      ? await this.#run(`${this.#iframe}.getBoundingClientRect().toJSON()`)
      : { x: 0, y: 0 };
    const [x, y] = [point.x + corner.x, point.y + corner.y].map(Math.round);
    const actions = [{ type: 'pointerMove', x, y }, ...press];
    await this.#send('/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
  }

  async type(selector: string, label: string, text: string) {
    await this.click(selector, label);
    const actions = Array.from(text).flatMap((value) =>
      ['keyDown', 'keyUp'].map((type) => ({ type, value })),
    );
    await this.#send('/actions', { actions: [{ type: 'key', id: 'keyboard', actions }] });
  }

  /** Runs `open`, then `use` in the window that it opens, and comes back. */
  async inPopup(open: () => Promise<void>, use: () => Promise<void>) {
    const own = await this.#send('/window');
    const others = async () =>
      ((await this.#send('/window/handles')) as string[]).filter((handle) => handle !== own);
    await open();
    await expect.poll(others).toHaveLength(1);
    await this.#send('/window', { handle: (await others())[0] });
    await use();
    await this.#send('/window', { handle: own });
  }

  get #iframe() {
    return finding(`iframe[title="${this.#frame}"]`, '');
  }

  #run(expression: string) {
    return this.#send('/execute/sync', { script: `return ${expression}`, args: [] });
  }

  #with(selector: string, text: string, use: (element?: Element) => unknown) {
    return this.evaluate(`(${String(use)})(${finding(selector, text)})`).catch(() => null);
  }
}

/* oxlint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern */
export const test = base.extend<{ tab: Tab }>({
  // Watching for violations would start Chromium.
  policyViolations: [async ({}, use) => use([]), { auto: true }],

  tab: ({}, use, info) =>
    withWebKit(async (send) => {
      // Playwright's trace has the steps of the test, but nothing of a browser that it does not drive.
      const commands: string[] = [];
      const noting: Send = async (path, body) => {
        const value = await send(path, body);
        commands.push(JSON.stringify({ path, body, value }));
        return value;
      };
      await use(new Tab(noting));
      if (info.status !== 'passed') await info.attach('WebDriver commands', { body: commands.join('\n') });
    }),
});

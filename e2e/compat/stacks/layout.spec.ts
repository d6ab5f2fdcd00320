import { expect, test } from '../../support/index.ts';
import { embed, openHostPage, openPortal, switchTo } from './pages.ts';
import { smallApps } from './small-apps.ts';

/** The id of what a click at this place would reach, or "header". */
const topmostAt = (page, x, y) =>
  page.evaluate(
    (point) => {
      let element = document.elementFromPoint(...point);
      for (let inner; (inner = element.shadowRoot?.elementFromPoint(...point)) && inner !== element; )
        element = inner;
      return element.closest('header') ? 'header' : element.id;
    },
    [x, y],
  );

for (const dom of ['light', 'shadow']) {
  for (const level of [40, 1300]) {
    test(`in a ${dom} app a drawer at ${level} covers the header, and a map's controls do not @firefox`, async ({
      page,
      serve,
    }) => {
      const a = {
        markup: `<div id="controls"></div><button id="open">Open</button><div id="drawer" hidden><button>Close</button></div>`,
        css: `#controls { position: relative; z-index: 1000; width: 60%; height: 3000px; float: left }
          #drawer { position: fixed; z-index: ${level}; inset: 0 0 0 auto; width: 300px; background: white }`,
        script: `const drawer = element.querySelector('#drawer');
          for (const button of element.querySelectorAll('button')) button.onclick = () => (drawer.hidden = !drawer.hidden);`,
        manifest: { dom },
      };
      await openPortal({ page, serve }, smallApps({ a }), false);
      await switchTo(page, 'a');
      await page.locator('#open').click();
      await expect.poll(() => topmostAt(page, 1200, 30)).toBe('drawer');
      await page.getByRole('button', { name: 'Close' }).click();
      await page.evaluate(() => scrollTo(0, 500));
      await expect.poll(() => topmostAt(page, 400, 30)).toBe('header');
      expect(await topmostAt(page, 400, 100)).toBe('controls');
    });
  }

  test(`a ${dom} app with layout "fill" gets the width, and the height that the shell leaves @firefox`, async ({
    page,
    serve,
  }) => {
    const grid = {
      markup: '<div id="grid"><div id="rows"></div></div>',
      css: '#grid { height: 100%; overflow: auto } #rows { height: 5000px }',
    };
    await openPortal(
      { page, serve },
      smallApps({ a: { ...grid, manifest: { dom, layout: 'fill' } }, b: grid }),
      false,
    );
    await switchTo(page, 'a');
    const { width, height } = page.viewportSize();
    const header = await page.locator('[part=header]').boundingBox();
    expect(await page.locator('#grid').boundingBox()).toEqual({
      x: 0,
      y: header.height,
      width,
      height: height - header.height,
    });
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(height);
    await switchTo(page, 'b');
    expect((await page.locator('#grid').boundingBox()).height).toBe(5000);
  });

  test(`on a host page, a ${dom} app with layout "fill" is as high as its outlet @firefox`, async ({
    page,
    serve,
  }) => {
    const a = {
      markup: '<div id="grid"><div id="rows"></div></div>',
      css: '#grid { height: 100%; overflow: auto } #rows { height: 5000px }',
      manifest: { dom, layout: 'fill' },
    };
    await openHostPage({ page, serve }, smallApps({ a }), false, 'portico-app { height: 200px }');
    await embed(page, 'a');
    expect((await page.locator('#grid').boundingBox()).height).toBe(200);
  });
}

const TEAL = [0, 128, 128];
const IVORY = [255, 255, 240];

/** What is painted at a place. A hit test would not find what lies behind the body. */
async function colorAt(page, x, y) {
  const png = await page.screenshot({ clip: { x, y, width: 1, height: 1 } });
  return page.evaluate(
    async (bytes) => {
      const canvas = new OffscreenCanvas(1, 1).getContext('2d');
      canvas.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)])), 0, 0);
      return [...canvas.getImageData(0, 0, 1, 1).data.slice(0, 3)];
    },
    [...png],
  );
}

const DASHBOARD = {
  markup: `<div id="art"></div><div id="bar">Bar</div><nav id="side">Side bar</nav>
    <div id="row"><nav id="folded">Folded</nav><p id="text">Text</p></div><p id="end">End</p>`,
  css: `:host, body { margin: 0; background: ivory; overflow-x: hidden } p { margin: 0 }
    #art { position: absolute; z-index: -1; top: 60px; right: 40px; width: 200px; height: 100px; background: teal }
    #bar { position: fixed; z-index: 2000; inset: 0 0 auto; height: 40px; background: navy; color: white }
    #side { position: fixed; z-index: 2000; inset: 200px auto 0 0; width: 100px; background: gold }
    #row { display: flex; height: 2000px; pointer-events: none } #text { margin: 50px 110px }
    #folded { width: 250px; margin-left: -250px; background: red; pointer-events: auto } #end { text-align: center }`,
};

/** Checks that `box` is the dashboard's window. */
async function expectContained(page, box) {
  const { x, y, width, height } = box;
  const expectFixed = async () => {
    expect(await page.locator('#bar').boundingBox()).toEqual({ x, y, width, height: 40 });
    expect(await page.locator('#side').boundingBox()).toEqual({
      x,
      y: y + 200,
      width: 100,
      height: height - 200,
    });
  };
  expect(await page.evaluate(() => window.barAtFirst)).toMatchObject({ x, width });
  await expectFixed();
  expect(await colorAt(page, x + width - 100, y + 100)).toEqual(TEAL);
  if (x > 0) expect(await topmostAt(page, x - 10, y + 100)).not.toBe('folded');
  await page.locator('#end').evaluate((end) => end.scrollIntoView({ block: 'nearest' }));
  await expect(page.locator('#end')).toBeInViewport();
  expect(await colorAt(page, x + width - 100, y + 100)).toEqual(IVORY);
  await expectFixed();
}

for (const dom of ['light', 'shadow']) {
  test(`the outlet is the window of a ${dom} app with layout "contained" @firefox`, async ({
    page,
    serve,
  }) => {
    const script = `window.barAtFirst = element.querySelector('#bar').getBoundingClientRect().toJSON();`;
    const apps = smallApps({ a: { ...DASHBOARD, script, manifest: { dom, layout: 'contained' } } });
    const { width, height } = page.viewportSize();
    await openPortal({ page, serve }, apps, false);
    await switchTo(page, 'a');
    const header = await page.locator('[part=header]').boundingBox();
    await expectContained(page, { x: 0, y: header.height, width, height: height - header.height });
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(height);

    await openHostPage({ page, serve }, apps, false, 'portico-app { height: 300px; margin-left: 300px }');
    await embed(page, 'a');
    await expectContained(page, await page.locator('portico-app').boundingBox());
  });
}

test('a contained app is printed whole, and a contained frame fills the window', async ({ page, serve }) => {
  const deployed = smallApps({ a: { ...DASHBOARD, manifest: { layout: 'contained' } } });
  deployed.files['/site.html'] = '<!doctype html><p>A fictional site</p>';
  const site = { appKey: 'site', displayName: 'Site', dom: 'frame', build: { entryPoint: '/site.html' } };
  deployed.apps.push(site, { ...site, appKey: 'contained', layout: 'contained' });
  await openPortal({ page, serve }, deployed, false);
  await switchTo(page, 'site');
  const filled = await page.locator('portico-app').boundingBox();
  await switchTo(page, 'contained');
  expect(await page.locator('portico-app').boundingBox()).toEqual(filled);
  const frame = await page.locator('iframe').boundingBox();
  expect([frame.width, frame.y + frame.height]).toEqual([filled.width, filled.y + filled.height]);

  await switchTo(page, 'a');
  await page.emulateMedia({ media: 'print' });
  expect((await page.locator('portico-html').boundingBox()).height).toBeGreaterThan(2000);
  await expect(page.locator('portico-html')).toHaveCSS('overflow', 'visible');
});

test('the page is hit-tested only when something fixed changes, and observed only for a light app', async ({
  page,
  serve,
}) => {
  await page.addInitScript(() => {
    Object.assign(window, { hitTests: 0, observing: new Set() });
    const elementsFromPoint = document.elementsFromPoint.bind(document);
    document.elementsFromPoint = (x, y) => {
      window.hitTests++;
      return elementsFromPoint(x, y);
    };
    window.MutationObserver = class extends MutationObserver {
      observe(target, options) {
        // Playwright has an observer of its own.
        if (new Error().stack.includes('/assets/')) window.observing.add(this);
        super.observe(target, options);
      }
      disconnect() {
        window.observing.delete(this);
        super.disconnect();
      }
    };
  });
  await page.clock.install();
  const markup =
    '<div id="meter"></div><p id="count"></p><div id="wrapper" hidden><div id="drawer"><p>Filters</p></div></div>';
  const css = '#drawer { position: fixed; z-index: 40; inset: 0 0 0 auto; width: 300px }';
  await openPortal(
    { page, serve },
    smallApps({ a: { markup, css }, b: { manifest: { dom: 'shadow' } } }),
    false,
  );
  await switchTo(page, 'a');
  await page.clock.runFor(1000);

  await page.evaluate(() => {
    window.hitTests = 0;
    const render = (count) => {
      document.querySelector('#meter').style.width = `${count}px`;
      document.querySelector('#count').textContent = count;
      document.body.append(document.createElement('i'));
    };
    window.rendering = setInterval(() => render(performance.now()), 16);
  });
  await page.clock.runFor(1000);
  expect(await page.evaluate(() => window.hitTests)).toBe(0);

  // With no click or key, and while the rest goes on.
  await page.locator('#wrapper').evaluate((wrapper) => (wrapper.hidden = false));
  await expect.poll(() => topmostAt(page, 1200, 5)).toBe('drawer');
  await page.locator('#drawer').evaluate((drawer) => drawer.remove());
  await expect(page.locator('portico-portal')).not.toHaveAttribute('data-covered');
  await page.evaluate(() => {
    const overlay = document.body.appendChild(Object.assign(document.createElement('div'), { id: 'late' }));
    overlay.style.cssText = 'position: fixed; z-index: 50; inset: 0';
  });
  await expect.poll(() => topmostAt(page, 1200, 5)).toBe('late');

  await page.evaluate(() => clearInterval(window.rendering));
  expect(await page.evaluate(() => window.observing.size)).toBeGreaterThan(0);
  await switchTo(page, 'b');
  await expect.poll(() => page.evaluate(() => window.observing.size)).toBe(0);
});

test("an overlay with no level covers the header, and an app's own top bar goes below it @firefox", async ({
  page,
  serve,
}) => {
  const a = {
    markup: '<div id="bar"><button>Open</button></div>',
    css: '#bar { position: fixed; z-index: 1100; inset: 0 0 auto; height: 64px } #veil { position: fixed; inset: 0 }',
    script: `element.querySelector('button').onclick = () => document.body.append(make('<div id="veil"></div>'));`,
  };
  await openPortal({ page, serve }, smallApps({ a }), false);
  await switchTo(page, 'a');
  await expect.poll(() => topmostAt(page, 600, 100)).toBe('bar');
  expect(await topmostAt(page, 600, 30)).toBe('header');
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  expect(await topmostAt(page, 600, 30)).toBe('veil');
});

const BAR = '#bar { position: fixed; z-index: 100; inset: 0 0 auto; height: 60px }';
const SIDE = '#side { position: fixed; z-index: 101; top: 0; left: 0; width: 220px; height: 100vh }';
/** For each layout, its CSS and where its side bar starts on a plain page. */
const FRAMES = {
  under: [`${BAR} ${SIDE} #side { top: 60px; height: calc(100vh - 60px); transition: all 100s }`, 60],
  beside: [`${BAR} ${SIDE} #bar { left: 220px } #side { height: auto; bottom: 0 }`, 0],
  behind: [`${BAR} ${SIDE} #side { z-index: 99; height: calc(100% - 60px); padding-top: 60px }`, 0],
  alone: [`${SIDE} #side { min-height: 100vh } #content { margin-left: 220px }`, 0],
  narrow: [`${BAR} ${SIDE} #side { top: 60px; width: 100%; translate: -100% }`, 60],
  placed: [
    `${BAR} ${SIDE} #side { top: calc(60px + var(--portico-header-height)); bottom: 0; height: auto }`,
    60,
  ],
} as const;

test("an app's bars and side bars keep their layout below the header, and its drawer covers it @firefox", async ({
  page,
  serve,
}) => {
  const markup = `<div id="bar"></div><nav id="side"><p>Menu</p></nav><div id="content"></div>
    <div id="drawer" role="dialog" hidden><p>Filters</p></div>`;
  const drawer = '#drawer { position: fixed; z-index: 200; inset: 0 auto 0 0; width: 220px }';
  const apps = Object.entries(FRAMES).map(([name, [css]]) => {
    const manifest = { dom: name === 'beside' ? 'shadow' : 'light' };
    return [name, { markup, css: `${css} ${drawer} body { margin: 0 }`, manifest }];
  });
  await openPortal({ page, serve }, smallApps(Object.fromEntries(apps)), false);
  const { width, height } = page.viewportSize();
  const header = await page.locator('[part=header]').boundingBox();
  for (const [name, [, top]] of Object.entries(FRAMES)) {
    await test.step(name, async () => {
      await switchTo(page, name);
      const y = header.height + top;
      await expect.poll(() => page.locator('#side').boundingBox()).toMatchObject({ y, height: height - y });
      await expect.poll(() => page.locator('[part=main]').boundingBox()).toMatchObject({ x: 0, width });
      expect(await topmostAt(page, 100, 30)).toBe('header');
      await page.locator('#drawer').evaluate((element) => (element.hidden = false));
      // A key makes the portal look again, which it needs for a change in a shadow root.
      await page.keyboard.press('Shift');
      await expect.poll(() => topmostAt(page, 100, 5)).toBe('drawer');
    });
  }
  await switchTo(page);
  await expect(page.locator('[part=main]')).not.toHaveCSS('padding-left', '0px');
});

test('a light app is readable in the dark theme, and may choose to follow it @firefox', async ({
  page,
  serve,
}) => {
  const markup = '<p id="text">Text</p>';
  await openPortal(
    { page, serve },
    smallApps({ a: { markup }, b: { markup, css: ':root { color-scheme: inherit }' } }),
    false,
  );
  await page.evaluate(() => (document.documentElement.style.colorScheme = 'dark'));
  await switchTo(page, 'a');
  await expect(page.locator('#text')).toHaveCSS('color', 'rgb(0, 0, 0)');
  await expect(page.locator('portico-html')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
  await switchTo(page, 'b');
  await expect(page.locator('#text')).toHaveCSS('color', /^rgb\(25\d, 25\d, 25\d\)$/);
});

test("the margin around a light app has the app's own background", async ({ page, serve }) => {
  const css = ':root { --paper: rgb(1, 2, 3); background: var(--paper) }';
  const apps = { blank: {}, dark: { css }, clear: { css: 'html { background: none }' } };
  await openPortal({ page, serve }, smallApps(apps), false);
  for (const [key, shadow] of Object.entries({
    blank: /^rgb\(255, 255, 255/,
    dark: /^rgb\(1, 2, 3/,
    clear: 'none',
  })) {
    await switchTo(page, key);
    await expect(page.locator('portico-html')).toHaveCSS('box-shadow', shadow);
  }
});

test('a host page that restores a copy of its body gets one living app @firefox', async ({ page, serve }) => {
  const script = `element.querySelector('button').onclick = () => document.body.append(make('<p id="toast">Saved</p>'));`;
  await openHostPage(
    { page, serve },
    smallApps({ a: { markup: '<button id="save">Save</button>', script, css: 'p { color: red }' } }),
    false,
  );
  await embed(page, 'a');
  await page.evaluate(() => document.body.replaceWith(document.body.cloneNode(true)));
  await expect(page.locator('portico-app')).toHaveAttribute('state', 'ready');
  await page.locator('#save').click();
  await expect(page.locator('#toast')).toHaveCSS('color', 'rgb(255, 0, 0)');
});

test("a link and an outlet in an app's overlay belong to that app @firefox", async ({ page, serve }) => {
  const overlay = '<div><a href="/apps/a/detail">Detail</a><portico-app app="b"></portico-app></div>';
  const a = { script: `window.appModules = modules; document.body.append(make('${overlay}'));` };
  const b = { script: 'element.textContent = `Depth ${modules.app.depth}`;' };
  await openPortal({ page, serve }, smallApps({ a, b }), false);
  await switchTo(page, 'a');
  await expect(page.getByText('Depth 2')).toBeVisible();
  await page.getByRole('link', { name: 'Detail' }).click();
  await expect(page).toHaveURL(/\/apps\/a\/detail$/);
  expect(await page.evaluate(() => window.appModules.navigation.path.pathname)).toBe('/detail');
});

// A host page that changes itself at random moments, while careless light apps load, show, hide and end.
import { html } from '../../support/host-page.ts';
import { type SmallApp, smallApps } from './small-apps.ts';

const KEYS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];

const litter = (key: string, moment: string) => `
  addStyle('p, div { color: red } body { padding: 9px }');
  document.body.append(make('<p class="of-app toast">${key}</p>'));
  document.documentElement.classList.add('${key}-${moment}');
  document.documentElement.dataset.${key}${moment} = 'on';
  document.documentElement.dir = 'rtl';
  document.body.style.overflow = 'hidden';`;

function app(key: string, index: number): SmallApp {
  const script = `${litter(key, 'render')}
    modules.event.dispatchEvent('onSaved', { detail: {}, canBubble: true });
    const timer = setTimeout(() => { ${litter(key, 'later')} element.dispatchEvent(new Event('saved', { bubbles: true })); }, ${index});
    return () => clearTimeout(timer);`;
  const manifest = { keepAlive: index % 2 === 0 };
  return { top: litter(key, 'import'), script, css: '.toast { color: red }', manifest };
}

/** Runs in the page, as the page's own script. Gives what went wrong. */
async function walk(seed: number, keys: string[]) {
  const { documentElement: root, head, body } = document;
  const generator = (state: number) => (count: number) =>
    Math.floor(((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * count);
  const [forPage, forApps] = [generator(seed * 7919), generator(seed * 104_729)];
  /** Elements that no app knows of, which get every change that the page makes to its own. */
  const twins = new Map([root, body].map((element) => [element, element.cloneNode() as HTMLElement]));
  const [elements, sheets, faults] = [[], [], new Set<string>()];
  const mark = (change: (element: HTMLElement) => unknown) => {
    const element = forPage(2) ? root : body;
    for (const each of [element, twins.get(element)]) change(each);
  };
  const add = (list: Element[], parent: Element, element: Element) => {
    const ways = [() => parent.append(element), () => parent.lastElementChild.after(element)];
    ways[forPage(2)]();
    if (list.push(element) > 25) list.shift().remove();
  };
  const make = (tag: string, fields: object) => Object.assign(document.createElement(tag), fields);
  const toast = () => add(elements, body, make('p', { className: 'toast', textContent: 'Own' }));
  const actions = [
    toast,
    () => add(sheets, head, make('style', { textContent: 'h1, body { top: 1px }' })),
    (number) => mark((element) => element.classList.toggle(`own-${number % 3}`)),
    (number) => mark((element) => element.setAttribute('data-own', String(number))),
    (number) => mark((element) => (element.style.order = String(number))),
    (number) => mark((element) => (element.dir = ['ltr', 'rtl', 'auto'][number % 3])),
  ];

  const marksOf = (element: HTMLElement) =>
    [...element.attributes]
      .map(
        ({ name, value }) =>
          `${name}=${value
            .split(name === 'style' ? /; ?/ : ' ')
            .sort()
            .join()}`,
      )
      .filter((text) => text !== 'class=')
      .sort()
      .join(' ');
  function check() {
    if (elements.some((element) => !element.checkVisibility())) faults.add('An element is hidden.');
    if (sheets.some(({ sheet }) => sheet.disabled || sheet.cssRules[0].selectorText !== 'h1, body'))
      faults.add('A sheet is paused or confined.');
    for (const [element, twin] of twins) {
      const own = ({ classList, dataset, style }) =>
        [[0, 1, 2].map((number) => classList.contains(`own-${number}`)), dataset.own, style.order].join();
      if (own(element) !== own(twin)) faults.add(`A mark on ${element.localName} is undone.`);
    }
  }

  const modules = await window.portico.ready;
  modules.event.addEventListener('onSaved', toast);
  addEventListener('saved', toast);
  const busy = setInterval(() => {
    actions[forPage(actions.length)](forPage(99));
    check();
  });
  const outlets = [make('portico-app', {}), make('portico-app', {})];
  for (let step = 0; step < 30; step++) {
    const outlet = outlets[forApps(2)];
    if (forApps(5) === 0) outlet.remove();
    else
      Object.assign(document.querySelector('main').appendChild(outlet), { app: keys[forApps(keys.length)] });
    // Now and then an app is left while it loads.
    const waits = forApps(4) > 0;
    do await new Promise((resolve) => setTimeout(resolve, forApps(8)));
    while (waits && outlet.isConnected && outlet.state === 'loading');
  }
  for (const outlet of outlets) outlet.remove();
  // An entry that was left may still be on its way.
  for (const app of keys) {
    const outlet = document.querySelector('main').appendChild(make('portico-app', { app }));
    do await new Promise((resolve) => setTimeout(resolve));
    while (outlet.state !== 'ready');
    outlet.remove();
  }
  await new Promise((resolve) => setTimeout(resolve));
  clearInterval(busy);

  check();
  for (const [element, twin] of twins)
    if (marksOf(element) !== marksOf(twin)) faults.add(`${marksOf(element)} should be ${marksOf(twin)}`);
  if (elements.some(({ attributes }) => attributes.length > 1))
    faults.add("An element has an app's attribute.");
  if (getComputedStyle(body).padding !== '0px') faults.add("An app's sheet is in force.");
  const left = [...document.querySelectorAll('.of-app')];
  if (left.length < 8 || left.some((element) => element.checkVisibility()))
    faults.add("An app's overlay shows.");
  if ([root, head, body].some((element) => Object.getOwnPropertyNames(element).length > 0))
    faults.add('A wrapper is left.');
  return [...faults];
}

/** With an odd seed the page's script has a tag of its own. With an even one it is a chunk, of which nothing is known. */
export function busyHost(seed: number) {
  const { apps, files } = smallApps(Object.fromEntries(KEYS.map((key, index) => [key, app(key, index)])));
  const own = {
    '/walk.js': `(${String(walk)})(${seed}, ${JSON.stringify(KEYS)}).then((faults) => (window.faults = faults));`,
    '/start.js': "import('/walk.js')",
    '/host.html': html(
      `<main></main><script type="module" src="/${seed % 2 ? 'walk' : 'start'}.js"></script>`,
      '<script src="/embed.js"></script>',
    ),
  };
  return { config: { apps }, files: { ...files, ...own }, policy: false as const };
}

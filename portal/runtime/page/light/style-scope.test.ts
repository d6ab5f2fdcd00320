import { expect } from 'chai';
import { handlesOf, PAGE_ATTRIBUTE } from './page-root-rules.ts';
import { StandIns } from './stand-ins.ts';
import { StyleScope } from './style-scope.ts';

const APP = `<div id="app"><p id="card" class="card"><b id="bold"></b></p><p id="next" class="a&b"></p></div>`;
const OVERLAY = '<div id="overlay"><b id="in-overlay"></b></div>';
const { documentElement: html, body } = document;

describe("a light app's styles", () => {
  let scope: StyleScope;
  let standIns: StandIns;
  let added: Element[];

  const add = (markup: string, parent: Element = body) => {
    parent.insertAdjacentHTML('beforeend', markup);
    added.push(parent.lastElementChild!);
    return parent.lastElementChild as HTMLElement;
  };

  beforeEach(() => {
    added = [];
    scope = new StyleScope();
    standIns = new StandIns(scope.token);
    standIns.html.id = 'html';
    standIns.body.id = 'body';
    standIns.body.innerHTML = `<div id="element" data-portico-content>${APP}</div>`;
    add('<portico-portal style="font-size: medium"></portico-portal>').append(standIns.html);
    add(OVERLAY).setAttribute('data-portico-styles', scope.token);
    add('<p id="host" class="card"><b id="host-bold"></b></p>');
    add('<p id="host-next"></p>');
    html.setAttribute(PAGE_ATTRIBUTE, scope.token);
    html.className = 'dark';
    body.className = 'open';
    scope.setShowing(true);
  });

  afterEach(() => {
    scope.setShowing(false);
    for (const element of added) element.remove();
    html.removeAttribute(PAGE_ATTRIBUTE);
    html.className = body.className = '';
  });

  async function apply(css: string, media = '') {
    const style = add(`<style media="${media}">${css}</style>`, document.head) as HTMLStyleElement;
    if (css.includes('@import')) await new Promise((loaded) => (style.onload = loaded));
    scope.add(style);
    scope.update([...handlesOf(html), ...handlesOf(body)]);
  }

  /** The ids of the elements that have got `order: 1`, and the tags of those with none. */
  const reached = () =>
    [...document.querySelectorAll('*')]
      .filter((element) => getComputedStyle(element).order === '1')
      .map(({ id, tagName }) => id || tagName)
      .join(' ');

  for (const [css, ids] of Object.entries({
    '.card { body:has(&) { order: 1 } }': 'body',
    '.card { @media screen { :root:has(&) { order: 1 } } }': 'html',
    '.card { :has(> &) { order: 1 } }': 'app',
    '.card { & ~ * { order: 1 } }': 'next',
    ':root, body { & ~ *, & + p { order: 1 } }': '',
    '.card { p:not(&) { order: 1 } }': 'next',
    '.card { b { :not(&):is(b) { order: 1 } } }': 'in-overlay',
    '.card { @media screen { order: 1 } }': 'card',
    '#app { .a\\&b, [title="&"] { order: 1 } }': 'next',
    '#app, .none { & b { order: 1 } } .card b { order: 2 }': 'bold',
    '.card { & b { order: 2 } } .card b { order: 1 }': 'bold',
    '@scope (.card) { b { order: 1 } }': 'bold',
    '@scope (.card) { order: 1 }': 'card',
    '@scope (body) { order: 1 }': 'body',
    '@scope (body) to (.card) { p { order: 1 } }': 'next',
    '@scope (#app) { > p { &.card { order: 1 } } }': 'card',
    '.card { @scope (body:has(&)) { order: 1; & > p { order: 1 } } }': 'body',
    ':root { &.dark { order: 1 } }': 'html',
    ':root { &.light { order: 1 } }': '',
    ':root { &.dark { b { order: 1 } } }': 'bold in-overlay',
    '.dark { & b { order: 1 } }': 'bold in-overlay',
    'b { .dark & { order: 1 } }': 'bold in-overlay',
    'body { &.open { order: 1 } }': 'body',
    'body.open > #app { order: 1 }': 'app',
    'body.open > #element { order: 1 }': 'element',
    'body.closed > #app, body > .card, .card-body > p { order: 1 }': '',
    'body > * { order: 1 }': 'element overlay',
    'html.dark > body:not(.closed) > #app > .card { order: 1 }': 'card',
    'body { &.open > #app { > .card { order: 1 } } }': 'card',
  })) {
    it(`${css} reaches ${ids || 'nothing'}`, async () => {
      await apply(css);
      expect(reached()).to.equal(ids);
    });
  }

  const imported = (css: string) =>
    `@import url("${URL.createObjectURL(new Blob([css], { type: 'text/css' }))}")`;
  const SMALL = 'html { font-size: 8px }';

  for (const [name, [size, css, media]] of Object.entries({
    'an import for print': [16, `${imported(SMALL)} print;`],
    'an import for the screen': [8, `${imported(SMALL)} screen;`],
    'an import in one for print': [16, `${imported(`${imported(SMALL)};`)} print;`],
    'an import that is not supported': [16, `${imported(SMALL)} supports(display: fictional);`],
    'an import into a layer': [12, `${imported(':root { font-size: 8px }')} layer; html { font-size: 12px }`],
    'a sheet for print': [16, SMALL, 'print'],
    '@container': [16, `@container (width > 1px) { ${SMALL} }`],
    '@scope': [16, `@scope (.card) { ${SMALL} :scope { font-size: 8px } }`],
    '@starting-style': [16, `@starting-style { ${SMALL} }`],
    'a nested @media for print': [16, 'html { @media print { font-size: 8px } }'],
    'a nested @media for the screen': [8, 'html { @media screen { font-size: 8px } }'],
    'a nested class': [8, ':root { &.dark { font-size: 8px } }'],
    rem: [10, 'html { font-size: .625rem }'],
    'rem in a variable': [10, ':root { --size: .625rem; font-size: var(--size) }'],
    'rem in a shorthand': [20, 'html { font: calc(1rem + 4px) serif }'],
  } as Record<string, [number, string, string?]>)) {
    it(`give the page and the app a font size of ${size}px with ${name}`, async () => {
      await apply(css, media);
      const sizes = [html, standIns.body].map((element) => getComputedStyle(element).fontSize);
      expect(sizes).to.eql([`${size}px`, `${size}px`]);
    });
  }

  it("follow a change of a sheet's media", async () => {
    await apply(SMALL, 'print');
    (added.at(-1) as HTMLStyleElement).sheet!.media.mediaText = 'all';
    scope.update([...handlesOf(html), ...handlesOf(body)]);
    expect(getComputedStyle(html).fontSize).to.equal('8px');
  });
});

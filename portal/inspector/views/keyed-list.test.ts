import { expect } from 'chai';
import { html, render } from 'lit';
import { keyedList } from './keyed-list.ts';

describe('keyedList', () => {
  let list;
  const show = (keys) =>
    render(html`${keyedList([...keys].map((key) => [key, html`<button>${key}</button>`]))}`, list);

  beforeEach(() => (list = document.body.appendChild(document.createElement('div'))));
  afterEach(() => list.remove());

  it('shows the rows in any order, also with a repeated key', () => {
    for (const keys of ['', 'abc', 'cab', 'bca', 'xaby', 'aab', 'baa', 'b', '', 'cba']) {
      show(keys);
      expect(list.textContent).to.equal(keys);
    }
  });

  it('keeps the focus on a row while others come and go', () => {
    show('abc');
    const focused = list.children[1];
    focused.focus();
    for (const keys of ['bcd', 'xbd', 'yxb']) show(keys);
    expect([document.activeElement === focused, focused.textContent]).to.eql([true, 'b']);
  });

  it('leaves no node for rows that have gone', () => {
    show([0, 1, 2]);
    const { length } = list.childNodes;
    for (let first = 1; first < 500; first++) show([first, first + 1, first + 2]);
    expect(list.childNodes.length).to.equal(length);
  });
});

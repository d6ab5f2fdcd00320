import { html } from 'lit';
import { AppElement, ContextController, RouteController } from 'portico-runtime';
import { appKey, guardForm, probe } from './common.ts';

export default class extends AppElement {
  context = new ContextController(this);
  route = new RouteController(this);

  firstUpdated() {
    guardForm(this.modules, this.renderRoot);
    probe.navigate = (to) => this.route.navigate(to);
  }

  page() {
    const item = this.route.match('/item/:id');
    if (item) return html`<h1>item ${item.id}</h1><input name="remark" aria-label="Remark" />`;
    if (!this.route.match('/guide')) return html`<h1>list</h1>`;
    return html`<h1>guide</h1><h2 id="safety" style="margin: 2000px 0">Safety first</h2>`;
  }

  render() {
    const link = (to, text) => html`<a href=${this.route.href(to)}>${text}</a> `;
    return html`
      <section data-app=${appKey}>
        <nav>${link('/', 'List')}${link('/item/7', 'Item 7')}${link('/guide#safety', 'Safety')}${link('/item/8', 'Item 8')}</nav>
        <output>${this.context.value?.id ?? 'none'}</output>
        <input aria-label="Draft" />
        ${this.page()}
      </section>`;
  }
}

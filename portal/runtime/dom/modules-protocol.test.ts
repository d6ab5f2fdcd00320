import { ContextConsumer } from '@lit/context';
import { expect } from 'chai';
import { LitElement } from 'lit';
import { until } from '../../../modules/navigation/page.fixture.ts';
import { withModules } from '../../authoring/controllers/with-modules.ts';
import { modulesContext } from '../../authoring/modules-context.ts';
import { PorticoRoot } from '../root/root-element.ts';

class Reader extends LitElement {
  consumer = new ContextConsumer(this, { context: modulesContext, subscribe: true });
  ofController;

  constructor() {
    super();
    withModules(this, (modules) => {
      this.ofController = modules;
      return () => (this.ofController = undefined);
    });
  }
}
customElements.define('modules-reader', Reader);

let count = 0;

/** A root around `children`, whose element is not defined until `upgrade` is called. */
function lateRoot(...children: Element[]) {
  const root = Object.assign(document.createElement(`late-root-${++count}`), { config: { apps: [] } });
  root.append(...children);
  const upgrade = async () => {
    customElements.define(root.localName, class extends PorticoRoot {});
    await until(() => root.modules);
  };
  return { root, upgrade };
}

afterEach(() => document.body.replaceChildren());

describe('a root that upgrades late', () => {
  it('takes the consumers inside it over from an outer root, for good, and no others', async () => {
    const [inside, beside] = [new Reader(), new Reader()];
    const inner = lateRoot(inside);
    const outer = lateRoot(inner.root, beside);
    const started = outer.upgrade();
    document.body.append(outer.root);
    await started;
    const sources = ({ consumer, ofController }) =>
      [consumer.value, ofController].map((modules) =>
        [outer, inner].findIndex(({ root }) => root.modules === modules),
      );
    expect(sources(inside)).to.eql([0, 0]);

    await inner.upgrade();
    expect([...sources(inside), ...sources(beside)]).to.eql([1, 1, 0, 0]);
    const first = outer.root.modules;
    outer.root.retry();
    await until(() => outer.root.modules && outer.root.modules !== first);
    expect([...sources(inside), ...sources(beside)]).to.eql([1, 1, 0, 0]);
  });

  it('is found by a controller that had no root at all', async () => {
    const reader = new Reader();
    const { root, upgrade } = lateRoot(reader);
    document.body.append(root);
    await upgrade();
    expect(reader.ofController === root.modules).to.equal(true);
  });
});

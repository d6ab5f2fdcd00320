import { expect } from 'chai';
import { RootTree } from '../../runtime/root/root-tree.ts';
import { enableAuth } from '../../../modules/auth/index.ts';
import { defineRuntimeElements } from '../../runtime/elements.ts';
import { Trials } from './trials.fixture.ts';
import { configure } from './work.fixture.ts';

it('on a host page, nothing crosses to the next account and every call settles, whenever it changes', async function () {
  this.timeout(120_000);
  const trials = new Trials();
  // As the script tag's runtime does it, with the modules that a platform would add.
  const tree = new RootTree(document, () => {});
  defineRuntimeElements();
  document.body.append(Object.assign(document.createElement('portico-app'), { app: 'orders' }));
  async function open(...tokens) {
    if (tree.modules) tree.modules.auth.setTokenProvider(...tokens);
    else {
      await tree.start({
        config: trials.world.config,
        configure(configurator) {
          configure(configurator);
          enableAuth(configurator, (auth) => auth.setTokenProvider(...tokens));
        },
      });
    }
    return tree.modules;
  }
  const steps = await trials.run({ open, outlivesAccount: true }, 24);
  expect(steps).to.be.above(200);
});

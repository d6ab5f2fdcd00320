import { expect } from 'chai';
import { enableAuth } from '../../../modules/auth/index.ts';
import '../../shell/index.ts';
import { Trials } from './trials.fixture.ts';
import { configure } from './work.fixture.ts';

it('in the shell, nothing crosses to the next account and every call settles, whenever it changes', async function () {
  this.timeout(120_000);
  const trials = new Trials();
  const ownUrl = location.href;
  // The shell loads a new page for the next account. Here that never arrives, and a new element stands for it.
  navigation.addEventListener(
    'navigate',
    (event) => event.destination.sameDocument || event.preventDefault(),
  );
  document.head.append(Object.assign(document.createElement('base'), { href: '/' }));
  let portal;
  function open(...tokens) {
    portal?.remove();
    history.replaceState(null, '', '/apps/orders');
    portal = Object.assign(document.createElement('portico-portal'), {
      config: trials.world.config,
      configure(configurator) {
        configure(configurator);
        enableAuth(configurator, (auth) => auth.setTokenProvider(...tokens));
      },
    });
    document.body.append(portal);
    return new Promise((resolve) =>
      portal.addEventListener('portico-ready', ({ detail }) => resolve(detail)),
    );
  }
  try {
    const steps = await trials.run({ open, outlivesAccount: false }, 2400);
    expect(steps).to.be.above(200);
  } finally {
    portal.remove();
    history.replaceState(null, '', ownUrl);
  }
});

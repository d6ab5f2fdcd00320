import { expect } from 'chai';
import { ModulesConfigurator } from '../core/index.ts';
import eventModule, { FrameworkEvent, filterEvent } from './index.ts';

function start(parent, configure = () => {}) {
  const configurator = new ModulesConfigurator([eventModule]);
  configurator.onConfigured(({ event }) => configure(event));
  return configurator.initialize(parent);
}

async function family(configureChild) {
  const parent = await start();
  return { parent, child: await start(parent, configureChild), log: [] };
}

const ask = (modules) => modules.event.dispatchEvent('save', { detail: 1, cancelable: true });
const tell = (modules, init) => modules.event.dispatchEvent('save', { detail: 1, ...init });

describe('an event', () => {
  it('has defaults, and carries its detail by reference', async () => {
    const detail = {};
    const event = await (await start()).event.dispatchEvent(
      new FrameworkEvent('save', { detail, source: 'form' }),
    );
    expect(event).to.include({
      type: 'save',
      detail,
      source: 'form',
      cancelable: false,
      canceled: false,
      bubbles: true,
    });
    expect(event.created).to.be.a('number');
  });

  for (const [kind, dispatch] of Object.entries({ plain: tell, cancelable: ask })) {
    it(`that is ${kind} goes to onDispatch, the listeners, the parent, and last event$`, async () => {
      const { parent, child, log } = await family((config) => {
        config.onDispatch = ({ type }) => type === 'save' && log.push('onDispatch');
      });
      child.event.event$.subscribe(() => log.push('event$'));
      parent.event.addEventListener('save', (event) => log.push(event));
      child.event.addEventListener('save', () => log.push('first'));
      child.event.addEventListener('save', () => log.push('second'));
      const event = await dispatch(child);
      expect(log).to.have.ordered.members(['onDispatch', 'first', 'second', event, 'event$']);
    });

    it(`that is ${kind} skips a listener removed on the way, and one added on the way`, async () => {
      const { child, log } = await family();
      child.event.addEventListener('save', () => {
        remove();
        child.event.addEventListener('save', () => log.push('added'));
      });
      const remove = child.event.addEventListener('save', () => log.push('removed'));
      await dispatch(child);
      expect(log).to.eql([]);
    });
  }

  it('can be vetoed by a slow listener of a grandparent', async () => {
    const { parent, child } = await family();
    parent.event.addEventListener('save', async (event) => {
      await new Promise(requestAnimationFrame);
      event.preventDefault();
    });
    expect((await ask(await start(child))).canceled).to.be.true;
  });

  it('skips later listeners and the parent once canceled, and still reaches event$', async () => {
    const { parent, child, log } = await family();
    child.event.addEventListener('save', (event) => event.preventDefault());
    for (const modules of [child, parent]) modules.event.addEventListener('save', () => log.push('listener'));
    child.event.event$.pipe(filterEvent('save')).subscribe(({ canceled }) => log.push(canceled));
    await ask(child);
    expect(log).to.eql([true]);
  });

  it('skips all listeners when onDispatch cancels it', async () => {
    const modules = await start(
      undefined,
      (config) => (config.onDispatch = (event) => event.preventDefault()),
    );
    modules.event.addEventListener('save', () => expect.fail());
    expect((await ask(modules)).canceled).to.be.true;
  });

  it('cannot be canceled unless it is cancelable, nor from any event$', async () => {
    const { parent, child } = await family();
    parent.event.event$.subscribe((event) => event.preventDefault());
    expect((await ask(child)).canceled).to.be.false;
    child.event.addEventListener('save', (event) => event.preventDefault());
    expect((await tell(child)).canceled).to.be.false;
  });

  it('stays local after stopPropagation, with canBubble off, or without onBubble', async () => {
    const { parent, child, log } = await family();
    parent.event.addEventListener('save', () => log.push('parent'));
    await tell(child, { canBubble: false });
    await tell(await start(parent, (config) => delete config.onBubble));
    child.event.addEventListener('save', (event) => event.stopPropagation());
    child.event.addEventListener('save', () => log.push('neighbour'));
    await tell(child);
    expect(log).to.eql(['neighbour']);
  });

  it('announces the modules to a listener that another module adds', async () => {
    let heard;
    const listening = {
      name: 'listening',
      initialize() {},
      postInitialize: ({ modules }) =>
        modules.event.addEventListener('onModulesLoaded', ({ detail }) => (heard = detail)),
    };
    expect(await new ModulesConfigurator([eventModule, listening]).initialize()).to.equal(heard);
  });
});

describe('a listener that fails', () => {
  it('is reported for a plain event, and the others run', async () => {
    const { parent, child, log } = await family(
      (config) => (config.onError = ({ message }) => log.push(message)),
    );
    child.event.addEventListener('save', () => expect.fail('threw'));
    child.event.addEventListener('save', () => Promise.reject(new Error('rejected')));
    parent.event.addEventListener('save', () => log.push('ran'));
    await tell(child);
    expect(log).to.have.members(['threw', 'rejected', 'ran']);
  });

  it('rejects the dispatch of a cancelable event', async () => {
    const { parent, child } = await family();
    const error = new Error('cannot tell');
    parent.event.addEventListener('save', () => Promise.reject(error));
    expect(await ask(child).catch((thrown) => thrown)).to.equal(error);
  });
});

describe('a tree', () => {
  it('sends nothing down, but lets a child watch what reaches the root', async () => {
    const { parent, child, log } = await family();
    const grandchild = await start(child);
    const sibling = await start(parent);
    grandchild.event.addEventListener('save', () => log.push('listener'));
    grandchild.event.rootEvent$.subscribe({
      next: ({ detail }) => log.push(detail),
      complete: () => log.push('ended'),
    });
    await tell(parent, { detail: 'portal' });
    await tell(sibling, { detail: 'sibling' });
    await tell(sibling, { detail: 'local', canBubble: false });
    await grandchild.dispose();
    await tell(parent);
    expect(log).to.eql(['portal', 'sibling', 'ended']);
  });

  it('silences a disposed child, while its twin works on', async () => {
    const { parent, child, log } = await family();
    const twin = await start(parent);
    parent.event.addEventListener('save', ({ detail }) => log.push(detail));
    child.event.addEventListener('save', () => log.push('disposed listener'));
    await child.dispose();
    await tell(child, { detail: 'child' });
    await tell(twin, { detail: 'twin' });
    expect(log).to.eql(['twin']);
    expect([child.event.listenerCount, parent.event.listenerCount]).to.eql([0, 1]);
    expect((await ask(child)).canceled, 'nobody could be asked').to.be.true;
  });

  it('traces which instance stopped or vetoed an event', async () => {
    const { parent, child, log } = await family();
    parent.event.trace$.subscribe(({ provider, outcome }) => log.push([provider === child.event, outcome]));
    parent.event.addEventListener('save', (event) => event.preventDefault());
    await ask(child);
    child.event.addEventListener('save', (event) => event.stopPropagation());
    await ask(child);
    expect(log).to.eql([
      [true, 'passed'],
      [false, 'canceled'],
      [true, 'stopped'],
    ]);
  });
});

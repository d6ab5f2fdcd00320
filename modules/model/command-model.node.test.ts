import { describe, it } from 'node:test';
import { expect } from 'chai';
import type { BehaviorSubject } from 'rxjs';
import { Recording } from '../query/backend.fixture.ts';
import { type BaseReactiveCommandStore, ReactiveCommandModel } from './index.ts';

type Order = { title: string; priority: number };
type Problems = { problems: string[] };

class SaveOrder extends ReactiveCommandModel<Order, string, Problems, { report(problem: string): void }> {
  readonly #priority = 3;

  getInitialParams() {
    return { title: '', priority: this.#priority };
  }

  protected initExtendedStore() {
    return {
      initExtendedStore: { problems: [] },
      extendedEvents: (store$: BehaviorSubject<BaseReactiveCommandStore<Order, Problems>>) => ({
        report: (problem: string) => store$.next({ ...store$.value, problems: [problem] }),
      }),
    };
  }

  async mutate() {
    return `Saved ${this.getParams().title}`;
  }
}

describe('ReactiveCommandModel', () => {
  it('starts empty unless a subclass gives parameters', () => {
    class Bare extends ReactiveCommandModel<Order> {
      async mutate() {}
    }
    expect(new Bare().getStore()).to.eql({ isLoading: false, params: {} });
    expect(new SaveOrder().getParams()).to.eql({ title: '', priority: 3 });
  });

  it('merges updates into its own parameters, and leaves mutate to the subclass', async () => {
    const command = new SaveOrder();
    const states = new Recording(command.subscribeToParam());
    command.updateModificationStore({ title: 'Pump' });
    expect(await command.mutate()).to.equal('Saved Pump');
    expect(command.getModificationValueByKey('priority')).to.equal(3);
    expect(states.values).to.eql([
      { isLoading: false, params: { title: '', priority: 3 } },
      { isLoading: false, params: { title: 'Pump', priority: 3 } },
    ]);
    expect(new SaveOrder().getParams().title).to.equal('');
  });

  it('keeps extended state, which does not wake observers of the parameters', () => {
    const command = new SaveOrder();
    const states = new Recording(command.subscribeToParam());
    command.store.report('The title is missing.');
    command.updateIsLoading(true);
    expect(command.getStore().problems).to.eql(['The title is missing.']);
    expect(states.pluck('isLoading')).to.eql([false, true]);
  });

  it('resets parameters, loading flag and extended state', () => {
    const command = new SaveOrder();
    command.updateModificationStore({ title: 'Pump' });
    command.updateIsLoading(true);
    command.store.report('Too short.');
    command.resetStore();
    expect(command.getStore()).to.eql({ isLoading: false, params: { title: '', priority: 3 }, problems: [] });
  });

  it('leaves every observer on the last state when one of them updates from its callback', () => {
    const command = new SaveOrder();
    command
      .subscribeToParam()
      .subscribe(
        ({ params }) => params.title === 'pump' && command.updateModificationStore({ title: 'Pump' }),
      );
    const states = new Recording(command.subscribeToParam());
    command.updateModificationStore({ title: 'pump' });
    expect(states.last?.params.title).to.equal('Pump');
  });
});

import { expect } from 'chai';
import { act, createElement, StrictMode, useEffect, useState } from 'react';
import { ReactiveQueryModel } from '../../../modules/model/index.ts';
import { signIn } from '../../../modules/query/account.fixture.ts';
import { Query } from '../../../modules/query/index.ts';
import { type MountAppOptions, type MountedApp, mountApp } from '../../testing/index.ts';
import {
  createReactApp,
  useAppEnv,
  useDebounceQuery,
  useGuard,
  useModuleCurrentContext,
  useRXQuery,
} from './index.ts';

describe('React bindings', () => {
  let app: MountedApp;
  afterEach(() => app?.unmount());

  /** Mounts a hook in strict mode. Gives the result of each render, with the props that it was for. */
  async function mountHook<T>(useHook: (props: { term?: string }) => T, options?: MountAppOptions) {
    const renders: { term?: string; result: T }[] = [];
    const Probe = (props: { term?: string }) =>
      void renders.push({ term: props.term, result: useHook(props) });
    const App = (props: object) => createElement(StrictMode, null, createElement(Probe, props));
    app = await mountApp(createReactApp(App), options);
    return { renders, last: () => renders.at(-1)?.result as T };
  }

  /** Lets React finish the renders and effects that `work` causes. */
  async function flush(work: () => unknown = () => {}) {
    Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });
    await act(async () => work());
    Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: false });
  }

  async function until(holds: () => unknown) {
    while (!holds()) await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 20 }));
  }

  it('names the remedy when a component with a hook is mounted as the app', async () => {
    const App = () => useEffect(() => {});
    const error = await mountApp(App).catch((reason) => reason);
    expect(error.message).to.contain('export default createReactApp(App)');
  });

  it('renders in the document when mountApp is told that the app is light', async () => {
    const App = () => createElement('p', { id: 'in-the-document' });
    app = await mountApp(createReactApp(App), { manifest: { dom: 'light' } });
    expect(document.getElementById('in-the-document')?.parentElement).to.equal(app.root);
  });

  it('follows and sets the context', async () => {
    const items = ['p1', 'p2'].map((id) => ({ id, type: 'project' }));
    const { last } = await mountHook(useModuleCurrentContext, { context: { items }, contextId: 'p1' });
    expect(last().currentContext?.id).to.equal('p1');
    await flush(() => last().setCurrentContext('p2'));
    expect([last().currentContext?.id, app.parent.context.currentContext?.id]).to.deep.equal(['p2', 'p2']);
    await flush(() => last().setCurrentContext());
    expect(last().currentContext).to.equal(null);
  });

  it('drops a guarded draft once the user has agreed, however often it renders meanwhile', async () => {
    const items = ['p1', 'p2'].map((id) => ({ id, type: 'project' }));
    const answers = [];
    const useDraft = () => {
      const [draft, setDraft] = useState('');
      const confirm = () => new Promise((answer) => answers.push(answer));
      useGuard({ isDirty: () => draft !== '', onDiscard: () => setDraft(''), confirm });
      return { draft, setDraft };
    };
    const { last } = await mountHook(useDraft, { context: { items }, contextId: 'p1' });
    const switchAnd = async (answer) => {
      const switching = app.setContext('p2').catch(() => {});
      await until(() => answers.length > 0);
      await flush(() => last().setDraft('Longer draft'));
      await flush(() => (answers.pop()(answer), switching));
      return [app.modules.context.currentContext.id, last().draft];
    };
    await flush(() => last().setDraft('Draft'));
    expect(await switchAnd(false)).to.eql(['p1', 'Longer draft']);
    expect(await switchAnd(true)).to.eql(['p2', '']);
  });

  it('keeps its state when moved, and ends its effects at unmount', async () => {
    let [started, open] = [0, 0];
    const App = () => {
      const { manifest } = useAppEnv();
      useEffect(() => {
        started++;
        open++;
        return () => {
          open--;
        };
      }, []);
      return manifest.displayName;
    };
    app = await mountApp(createReactApp(App), { manifest: { displayName: 'Diary' } });
    await flush(() => app.element.parentNode?.append(app.element));
    expect([app.root.textContent, started, open]).to.deep.equal(['Diary', 1, 1]);
    await flush(app.unmount);
    expect(open).to.equal(0);
  });

  it("useRXQuery never shows one key's data for another, and makes an Error of any failure", async () => {
    class Titles extends ReactiveQueryModel<string, { term?: string }> {
      protected get configs() {
        return { maxRetryCall: 0 };
      }
      protected async refresh({ term }: { term?: string } = {}) {
        if (term === 'bad') throw 'Refused';
        return `Title of ${term}`;
      }
    }
    const model = new Titles();
    const { renders, last } = await mountHook(({ term }) => useRXQuery(model.query, { term }), {
      props: { term: 'a' },
    });
    expect(renders[0].result).to.include({ loading: true, isLoading: true });
    await until(() => last().data === 'Title of a');
    await app.setProps({ term: 'b' });
    await until(() => last().data === 'Title of b');
    expect(
      renders.filter(({ term, result }) => result.data && result.data !== `Title of ${term}`),
    ).to.deep.equal([]);

    await app.setProps({ term: 'bad' });
    await until(() => last().error);
    expect(last().error).to.include({ message: 'Refused', cause: 'Refused' });
  });

  it('useDebounceQuery fetches only arguments that have come to rest, and aborts older ones', async () => {
    const DELAY = 123_456;
    const waiting = new Map<number, () => void>();
    const { setTimeout, clearTimeout } = window;
    let serial = 0;
    Object.assign(window, {
      setTimeout: (run: () => void, ms: number) =>
        ms === DELAY ? waiting.set(--serial, run) && serial : setTimeout(run, ms),
      clearTimeout: (id: number) => waiting.delete(id) || clearTimeout(id),
    });
    const rest = () => flush(() => waiting.forEach((run) => run()));
    const calls: { search: string; signal?: AbortSignal; reply(value: string): void }[] = [];
    const query = new Query({
      client: {
        fn: ({ search }: { search: string }, signal) =>
          new Promise<string>((reply) => calls.push({ search, signal, reply })),
      },
    });
    const type = (term?: string) => flush(() => void app.setProps({ term }));
    try {
      const { last } = await mountHook(({ term }) =>
        useDebounceQuery(query, { args: term ? [{ search: term }] : undefined, delay: DELAY }),
      );
      expect(last()).to.deep.equal({ status: 'idle' });
      for (const term of ['p', 'pu', 'pum']) await type(term);
      expect([last().status, calls.length]).to.deep.equal(['loading', 0]);
      await rest();
      await type('pump');
      await rest();
      expect(calls.map(({ search, signal }) => [search, signal?.aborted])).to.deep.equal([
        ['pum', true],
        ['pump', false],
      ]);
      calls[1].reply('Pumps');
      await until(() => last().status === 'ready');
      expect(last().value).to.equal('Pumps');
      await type('valve');
      expect(last()).to.deep.equal({ status: 'loading' });
    } finally {
      Object.assign(window, { setTimeout, clearTimeout });
    }
  });

  it('useDebounceQuery waits as long as a timer can for a longer delay', async () => {
    const { setTimeout } = window;
    const delays = new Set();
    window.setTimeout = (run, ms) => delays.add(ms) && setTimeout(run, ms);
    const query = new Query({ client: { fn: async () => 1 } });
    await mountHook(() => useDebounceQuery(query, { args: ['a'], delay: 2 ** 31 }));
    await flush();
    window.setTimeout = setTimeout;
    expect([delays.has(2 ** 31 - 1), delays.has(2 ** 31)]).to.eql([true, false]);
  });

  for (const [name, create] of Object.entries({
    useDebounceQuery(fn) {
      const query = new Query({ client: { fn } });
      return (term) => useDebounceQuery(query, { args: term && [term], delay: 0, keepPrevious: true });
    },
    useRXQuery(fn) {
      const model = new (class extends ReactiveQueryModel<string> {
        protected refresh = fn;
      })();
      return (term) => useRXQuery(model.query, term, { keepPrevious: true });
    },
  })) {
    it(`${name} keeps the previous data, but not across a change of context or account`, async () => {
      const session = signIn();
      const calls = new Map();
      const useData = create((term) => new Promise((reply) => calls.set(term, reply)));
      const items = ['p1', 'p2'].map((id) => ({ id, type: 'project' }));
      const { renders } = await mountHook(
        ({ term }) => {
          const { value, data = value, isPrevious } = useData(term);
          return `${data}${isPrevious ? ' previous' : ''}`;
        },
        { props: { term: 'a' }, context: { items }, contextId: 'p1' },
      );
      const answer = async (term, value) => {
        await until(() => calls.has(term));
        await flush(() => calls.get(term)(value));
        calls.clear();
      };
      const ask = (term) => flush(() => void app.setProps({ term }));
      await answer('a', 'A');
      await ask('b');
      await ask('c');
      await answer('c', 'C');
      await ask('d');
      await flush(() => app.setContext('p2'));
      await answer('d', 'D');
      await flush(() => session.change());
      await answer('d', 'next D');
      await ask('e');
      await flush(() => session.change());
      const shown = renders.map(({ result }) => result).filter((text, at, all) => text !== all[at - 1]);
      expect(shown.join(', ')).to.equal(
        'undefined, A, A previous, C, C previous, undefined, D, undefined, next D, next D previous, undefined',
      );
    });
  }

  it('the query hooks follow invalidations, say when they fetch, and refetch on focus if asked to', async () => {
    const counts = { query: 0, model: 0 };
    const query = new Query({ client: { fn: async () => ++counts.query } });
    const model = new (class extends ReactiveQueryModel<number> {
      protected refresh = async () => ++counts.model;
    })();
    const { renders, last } = await mountHook(({ term }) => {
      const refetchOnFocus = term === 'on';
      return {
        query: useDebounceQuery(query, { args: ['a'], delay: 0, refetchOnFocus }),
        model: useRXQuery(model.query, 'a', { refetchOnFocus }),
      };
    });
    const shows = (count: number) => until(() => last().query.value === count && last().model.data === count);
    await shows(1);
    window.dispatchEvent(new Event('focus'));
    await flush(() => void app.setProps({ term: 'on' }));
    expect(counts).to.eql({ query: 1, model: 1 });
    const settled = renders.length;
    window.dispatchEvent(new Event('focus'));
    await shows(2);
    query.invalidate('a');
    model.storeHandler.invalidateByKey('a');
    await shows(3);
    expect(last().query).to.eql({ status: 'ready', value: 3, isFetching: false });
    expect(renders.slice(settled).every(({ result }) => result.query.value && result.model.data)).to.equal(
      true,
    );
  });
});

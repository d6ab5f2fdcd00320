import type { LifecycleProps } from '../../../../modules/app/contract.ts';
import { abortable } from '../../../../modules/support/async.ts';
import type { EntryModule } from '../../load/loader.ts';
import type { RunningApp, StartApp } from './hosted-element.ts';
import type { AppSetting } from '../../mount/kind.ts';

type Step = (props: LifecycleProps) => unknown;
type Phase = 'bootstrap' | 'mount' | 'update' | 'unmount';
type Lifecycles = Partial<Record<Phase, Step | Step[]>>;

/** One `name` of an entry. Adapters keep their state by name, so apps that run side by side each need one. */
interface NameState {
  inUse: boolean;
  bootstrapped: boolean;
  /** The end of the last app under this name. The next must not mount while that one still unmounts. */
  ended?: Promise<unknown>;
}

/** How long a mount waits for the `unmount` before it. */
const LONGEST_WAIT_MS = 5000;

const namesOfEntries = new WeakMap<Lifecycles, Map<string, NameState>>();

function takeName(lifecycles: Lifecycles, appKey: string): [string, NameState] {
  const names = namesOfEntries.get(lifecycles) ?? new Map<string, NameState>();
  namesOfEntries.set(lifecycles, names);
  let name = appKey;
  for (let serial = 2; names.get(name)?.inUse; serial++) name = `${appKey}-${serial}`;
  const state = names.get(name) ?? { inUse: false, bootstrapped: false };
  state.inUse = true;
  names.set(name, state);
  return [name, state];
}

function isLifecycles(value: unknown): value is Lifecycles {
  const { mount, unmount } = Object(value) as Lifecycles;
  return [mount, unmount].flat().every((step) => typeof step === 'function');
}

/** single-spa-vue names its element, and hands Vue a selector for it. Vue says nothing if that finds none. */
function wasSoughtInVain(container: HTMLElement): boolean {
  const target = container.querySelector('.single-spa-container') ?? container;
  return (
    container.id.startsWith('single-spa-application:') &&
    container.parentNode instanceof ShadowRoot &&
    !target.hasChildNodes()
  );
}

/** One run of an app, from `bootstrap` to `unmount`. Its phases never overlap. */
class LifecycleRun implements RunningApp {
  readonly started: Promise<void>;
  readonly #lifecycles: Lifecycles;
  readonly #container: HTMLElement;
  readonly #setting: AppSetting;
  readonly #name: string;
  readonly #nameState: NameState;
  /** The phase that is under way, with those that wait for it. */
  #pending?: Promise<unknown>;
  #mountCalled = false;

  constructor(lifecycles: Lifecycles, container: HTMLElement, setting: AppSetting) {
    this.#lifecycles = lifecycles;
    this.#container = container;
    this.#setting = setting;
    [this.#name, this.#nameState] = takeName(lifecycles, setting.env.manifest.appKey);
    setting.ending.addEventListener('abort', () => this.#end());
    this.started = this.#inTurn(() => this.#start());
  }

  update(): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#setting.ending.aborted) await this.#call('update');
    });
  }

  async #start(): Promise<void> {
    const { ending } = this.#setting;
    await abortable(this.#nameState.ended, ending);
    if (!this.#nameState.bootstrapped) await this.#call('bootstrap');
    this.#nameState.bootstrapped = true;
    if (ending.aborted) return;
    this.#mountCalled = true;
    await this.#call('mount');
    if (!ending.aborted && wasSoughtInVain(this.#container)) {
      throw new Error(
        'single-spa-vue looks for its element in the document, and cannot find it in a shadow root. Set "dom": ' +
          '"light" in its manifest, or export a "renderApp(element)" that calls "createApp(App).mount(element)".',
      );
    }
  }

  /** As in single-spa, a `mount` that failed is unmounted too. So is one that finishes too late. */
  #end(): void {
    const { ending, parent, onError } = this.#setting;
    const unmounted = this.#inTurn(async () => {
      if (this.#mountCalled) await this.#call('unmount');
    }).catch(onError);
    // A run that has hung must not hold up the next one, which could then only time out in its turn.
    const timedOut = (ending.reason as { reason?: string } | undefined)?.reason === 'timeout';
    const patience = timedOut ? 0 : Math.min(parent.app.limits.loadTimeout / 2, LONGEST_WAIT_MS);
    const waited = abortable(unmounted, AbortSignal.timeout(patience)).catch(() => {});
    this.#nameState.ended = Promise.all([this.#nameState.ended, waited]).then(() => {});
    this.#nameState.inUse = false;
  }

  /** With nothing under way, `work` begins at once. That lets `unmount` find its element still in the page. */
  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#pending ? this.#pending.then(work) : work();
    const settle = (): void => {
      if (this.#pending === pending) this.#pending = undefined;
    };
    const pending = done.then(settle, settle);
    this.#pending = pending;
    return done;
  }

  async #call(phase: Phase): Promise<void> {
    const { modules, env } = this.#setting;
    const domElement = this.#container;
    const props = {
      ...env.props,
      name: this.#name,
      domElement,
      domElementGetter: () => domElement,
      modules,
      env,
    };
    for (const step of [this.#lifecycles[phase] ?? []].flat()) await step(props);
  }
}

/** An entry with single-spa's lifecycle functions, as exports of its own or as members of its default export. */
export function lifecycleAppOf(entry: EntryModule): StartApp | undefined {
  const lifecycles = [entry, entry.default].find(isLifecycles);
  return lifecycles && ((container, setting) => new LifecycleRun(lifecycles, container, setting));
}

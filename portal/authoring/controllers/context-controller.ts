import type { AppModules } from '../../../modules/app/contract.ts';
import { type ControllerHost, withModules } from './with-modules.ts';

type ContextProvider = AppModules['context'];

/** The app's current context. */
export class ContextController {
  #provider?: ContextProvider;

  constructor(host: ControllerHost) {
    withModules(host, ({ context }) => {
      this.#provider = context;
      const update = (): void => host.requestUpdate();
      const subscription = context.currentContext$.subscribe(update);
      subscription.add(context.status$.subscribe(update));
      return () => {
        subscription.unsubscribe();
        this.#provider = undefined;
      };
    });
  }

  /** Empty while the app is resolving or cannot follow, so that old data never passes for the new context's. */
  get value(): NonNullable<ContextProvider['currentContext']> | undefined {
    const { status } = this;
    if (status === 'resolving' || status === 'incompatible') return undefined;
    return this.#provider?.currentContext ?? undefined;
  }

  /** Also `resolving` until the host has found its modules. */
  get status(): ContextProvider['status'] {
    return this.#provider?.status ?? 'resolving';
  }

  /** For searching and choosing. There while the host is connected. */
  get provider(): ContextProvider | undefined {
    return this.#provider;
  }
}

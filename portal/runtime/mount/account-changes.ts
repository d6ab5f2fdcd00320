// Downloaded when the account changes under a module that has `onAccountChange`.
import type { AppModules } from '../../../modules/app/contract.ts';
import type { AuthAccount } from '../../../modules/auth/types.ts';
import type { UntypedModule } from '../../../modules/core/lifecycle.ts';
import type { BaseModuleProvider } from '../../../modules/core/provider.ts';
import { messageOf } from '../../../modules/support/message-of.ts';
import { withinTime } from '../../../modules/support/within-time.ts';
import type { StandardConfigurator } from '../configurator.ts';
import { withheld } from './provided-modules.ts';

/** Resolves once every module has taken in the present account. Rejects if a required one has failed to. */
export type CatchUp = () => Promise<void>;

/** A module's hook has begun and has not ended well, so nobody knows whose data it holds. */
const IN_DOUBT = Symbol();

/**
 * The hooks run one at a time, in the order in which the modules started, so each finds what it requires up to date.
 * A change that comes meanwhile waits for the hook that is running, and then only the latest account counts.
 */
export function createCatchUp(
  modules: AppModules,
  configurator: StandardConfigurator,
  first: AuthAccount | null,
): CatchUp {
  const { app, auth } = modules;
  const hooked = Object.keys(modules).flatMap((name) =>
    (configurator.modules as UntypedModule[]).filter(
      (module) => module.name === name && !!module.onAccountChange,
    ),
  );
  /** The id of the account that each module was last told of. */
  const told = new Map<UntypedModule, string | undefined | typeof IN_DOUBT>(
    hooked.map((module) => [module, first?.id]),
  );
  const failed = new Set<string>();
  withheld.set(modules, failed);

  async function tell(module: UntypedModule, account: AuthAccount | null): Promise<void> {
    const { name } = module;
    const hook = (): unknown => module.onAccountChange?.({ instance: Reflect.get(modules, name), account });
    told.set(module, IN_DOUBT);
    try {
      await withinTime('It', hook, app.limits.loadTimeout, auth.interactionRequired$);
      failed.delete(name);
    } catch (cause) {
      // A call that was made for an account fails when that account leaves. The next one gets its turn.
      if (account?.id !== auth.account?.id) return;
      const error = new Error(`Module "${name}" failed in onAccountChange: ${messageOf(cause)}`, { cause });
      if (!configurator.isOptional(name)) throw error;
      failed.add(name);
      app.report({ level: 'error', phase: 'portal', error });
    }
    told.set(module, account?.id);
  }

  async function run(): Promise<void> {
    // An app ends with the account that it ran for, so its modules need not hear of the next one.
    while (!(auth as unknown as BaseModuleProvider).disposed) {
      const behind = hooked.find((module) => told.get(module) !== auth.account?.id);
      if (!behind) return;
      await tell(behind, auth.account);
    }
  }

  let running: Promise<void> | undefined;
  return () => (running ??= run().finally(() => (running = undefined)));
}

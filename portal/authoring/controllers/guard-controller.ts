import type { NavigationGuard } from '../../../modules/navigation/types.ts';
import { type ControllerHost, withModules } from './with-modules.ts';

/**
 * Protects the host's unsaved edits from links, Back, a change of context and the closing of the tab.
 *
 * @example
 * readonly guard = new GuardController(this, {
 *   isDirty: () => this.draft !== this.saved,
 *   onDiscard: () => (this.draft = this.saved),
 * });
 */
export class GuardController {
  readonly #guard: NavigationGuard;

  constructor(host: ControllerHost, guard: NavigationGuard | NavigationGuard['isDirty']) {
    const given = typeof guard === 'function' ? { isDirty: guard } : guard;
    this.#guard = given;
    // A guard may be an instance of a class, whose methods a spread would lose.
    const added: NavigationGuard = {
      isDirty: () => given.isDirty(),
      get confirm() {
        return given.confirm?.bind(given);
      },
      onDiscard(reason): unknown {
        host.requestUpdate();
        return given.onDiscard?.(reason);
      },
    };
    withModules(host, ({ navigation }) => navigation.addGuard(added));
  }

  /** The present answer of `isDirty`. */
  get dirty(): boolean {
    return this.#guard.isDirty();
  }
}

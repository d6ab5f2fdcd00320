import { Observable, type Subscription } from 'rxjs';
import { ValueEmitter } from '../../../modules/support/value-emitter.ts';
import type { AppModules } from '../../../modules/app/contract.ts';

/** For each app's modules, whether that app is hidden. The apps inside it have those modules as their parent. */
const hiddenByModules = new WeakMap<AppModules, Observable<boolean>>();

/** Whether an app is hidden, by its own outlet or along with the app around it. */
export class Visibility {
  readonly #hidden = new ValueEmitter(false);
  readonly hidden$ = new Observable<boolean>((subscriber) => this.#hidden.subscribe(subscriber));
  readonly #onChange?: (hidden: boolean) => void;
  readonly #parentWatch?: Subscription;
  #byOutlet = false;
  #withParent = false;

  /** `onChange` runs before the app is told, so an app that is shown again can measure itself. */
  constructor(parent: AppModules, onChange?: (hidden: boolean) => void) {
    this.#onChange = onChange;
    this.#parentWatch = hiddenByModules.get(parent)?.subscribe((hidden) => {
      this.#withParent = hidden;
      this.#update();
    });
  }

  get hidden(): boolean {
    return this.#hidden.value;
  }

  setHidden(hidden: boolean): void {
    this.#byOutlet = hidden;
    this.#update();
  }

  passOnThrough(modules: AppModules): void {
    hiddenByModules.set(modules, this.hidden$);
  }

  end(): void {
    this.#parentWatch?.unsubscribe();
    this.#hidden.complete();
  }

  #update(): void {
    const hidden = this.#byOutlet || this.#withParent;
    if (hidden === this.hidden) return;
    this.#onChange?.(hidden);
    this.#hidden.next(hidden);
  }
}

import type { Observable, Subscription } from 'rxjs';
import type { AppModules } from '../../../modules/app/contract.ts';
import { onAccountLeft } from '../../../modules/support/tenure.ts';
import { recentFailures } from '../../runtime/root/recent-failures.ts';
import { Requests } from './requests.ts';
import { Roster } from './roster.ts';
import { Timeline } from './timeline.ts';

interface RecorderHost {
  onChange(): void;
  /** The tree has been disposed, or the account has left whose events and calls these are. */
  onEnd(): void;
}

/** Follows a tree through its public streams, until `stop`. */
export class Recorder {
  readonly roster: Roster;
  readonly timeline: Timeline;
  readonly requests: Requests;
  readonly #host: RecorderHost;
  readonly #subscription: Subscription;
  readonly #watched = new WeakSet<AppModules>();

  constructor(root: AppModules, host: RecorderHost) {
    this.roster = new Roster(root);
    this.timeline = new Timeline(this.roster);
    this.requests = new Requests(this.roster);
    this.#host = host;
    this.#subscription = root.event.event$.subscribe({
      next: (event) => this.timeline.noteSettled(event),
      complete: () => host.onEnd(),
    });
    this.#subscription.add(onAccountLeft(root.auth, () => host.onEnd()));

    let replaying = true;
    this.#follow(root.app.error$, (report) => this.timeline.noteReport(report, replaying));
    replaying = false;
    this.#follow(root.event.trace$, (trace) => this.timeline.noteTrace(trace));
    this.#follow(root.http.activity$, (activity) => this.requests.note(activity));
    this.#follow(root.app.instances$, (instances) => {
      this.roster.update(instances);
      for (const { modules } of instances) if (modules) this.#watch(modules);
    });
    for (const failure of recentFailures.get(root.http) ?? []) this.requests.notePast(failure);
  }

  stop(): void {
    this.#subscription.unsubscribe();
  }

  /** The stream completes when the app is disposed, and RxJS then drops the subscription. */
  #watch(modules: AppModules): void {
    if (this.#watched.has(modules)) return;
    this.#watched.add(modules);
    this.#follow(modules.context.status$, () => this.timeline.noteStatus(modules));
  }

  #follow<T>(source: Observable<T>, note: (value: T) => void): void {
    this.#subscription.add(
      source.subscribe((value) => {
        note(value);
        this.#host.onChange();
      }),
    );
  }
}

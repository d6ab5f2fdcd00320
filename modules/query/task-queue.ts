import { Observable, type Subscription } from 'rxjs';
import { Emitter } from '../support/emitter.ts';
import { aborted } from './client/error.ts';
import type { JobData, QueryLog } from './events.ts';
import { concatQueue, mergeQueue, switchQueue } from './operators.ts';
import type { QueryCtorOptions, QueryQueueFn } from './types.ts';

export interface Waiter<TArgs> extends Omit<JobData<TArgs>, 'taskId'> {
  readonly key: string;
  onTurn(taskId: string): void;
  /** The key has lost its turn, or will never get one. */
  onDrop(error: unknown): void;
}

/** One turn in the queue, shared by all who wait for a key. It lasts until the last of them has left. */
interface Task<TArgs> {
  job: JobData<TArgs>;
  waiters: Set<Waiter<TArgs>>;
  /** Counts up with each offer to the operator. */
  place: number;
  begun?: boolean;
  /** Tells the operator that the turn is over. */
  release?: () => void;
}

/** Gives each key its turn, as a queue operator decides. */
export class TaskQueue<TData, TArgs> {
  readonly #tasks = new Map<string, Task<TArgs>>();
  readonly #keys = new Emitter<string>();
  readonly #operator: QueryQueueFn;
  readonly #custom: boolean;
  readonly #log: QueryLog<TData, TArgs>;
  #subscription?: Subscription;
  #count = 0;
  #runningTurns = 0;

  constructor(log: QueryLog<TData, TArgs>, queue: QueryCtorOptions['queueOperator'] = 'switch') {
    this.#log = log;
    this.#custom = typeof queue === 'function';
    this.#operator =
      typeof queue === 'function'
        ? queue
        : { switch: switchQueue, merge: mergeQueue, concat: concatQueue }[queue];
    if (!this.#operator) throw new TypeError('"queueOperator" must be switch, merge, concat or a function.');
  }

  /** True while someone waits for the key, in line or in its turn. */
  has(key: string): boolean {
    return !!this.#tasks.get(key)?.waiters.size;
  }

  /** Tells the waiter when its key has a turn. Returns a function with which it leaves. */
  add(waiter: Waiter<TArgs>): () => void {
    const { key, args, options } = waiter;
    const existing = this.#tasks.get(key);
    const task = existing ?? {
      job: { taskId: `${++this.#count}`, args, options },
      waiters: new Set(),
      place: 0,
    };
    task.waiters.add(waiter);
    this.#tasks.set(key, task);
    if (existing) this.#log.write?.('query_connected', key, { isExistingTask: true });
    else this.#log.write?.('query_job_created', key, task.job);

    if (task.begun) waiter.onTurn(task.job.taskId);
    // A custom operator may have dropped the key, so it is offered again.
    else if (!existing || this.#custom) this.#offer(key, task);

    return () => {
      if (!task.waiters.delete(waiter)) return;
      if (!task.waiters.size && task.begun) this.#end(key, task, 'query_job_closed');
    };
  }

  close(): void {
    this.#subscription?.unsubscribe();
    this.#tasks.clear();
  }

  #offer(key: string, task: Task<TArgs>): void {
    task.place = ++this.#count;
    this.#log.write?.('query_queued', key);
    // Merging leaves nothing to decide, and a subscription would take quadratic time to keep track of many turns.
    if (this.#operator === mergeQueue) return this.#begin(key, task);
    if (!this.#keys.observed) {
      const stop = (cause?: unknown): void => this.#dropBefore(Infinity, cause);
      this.#subscription = this.#keys
        .pipe(this.#operator((each) => this.#run(each)))
        .subscribe({ error: stop, complete: stop });
    }
    this.#keys.next(key);
  }

  #run(key: string): Observable<string> {
    return new Observable((turn) => {
      const task = this.#tasks.get(key);
      // The next turn begins in a microtask: by then, callers who abort together have all left,
      // and a long run of skipped turns does not grow the stack.
      const release = (): void =>
        void Promise.resolve().then(() => {
          turn.next(key);
          turn.complete();
          // An operator such as `debounceTime` does not say when it drops a key. If a later key has run and
          // the queue is idle, it has dropped the earlier ones, so their callers are rejected.
          if (task && !this.#runningTurns) this.#dropBefore(task.place);
        });
      this.#runningTurns++;
      turn.add(() => this.#runningTurns--);
      if (!task || task.begun) return release();
      task.release = release;
      this.#begin(key, task);
      return () => this.#drop(key, task, 'a newer one took its place (queueOperator "merge" runs both)');
    });
  }

  #begin(key: string, task: Task<TArgs>): void {
    const { job, waiters } = task;
    task.begun = true;
    this.#log.write?.('query_job_selected', key, job);
    if (!waiters.size) return this.#end(key, task, 'query_job_skipped');
    this.#log.write?.('query_job_started', key, job);
    for (const waiter of [...waiters]) waiter.onTurn(job.taskId);
  }

  #end(key: string, task: Task<TArgs>, event: 'query_job_closed' | 'query_job_skipped'): void {
    this.#forget(key, task);
    task.release?.();
    this.#log.write?.(event, key, task.job);
  }

  #dropBefore(place: number, cause?: unknown): void {
    for (const [key, task] of [...this.#tasks]) {
      if (task.place < place) this.#drop(key, task, 'its queue dropped it', cause);
    }
  }

  #drop(key: string, task: Task<TArgs>, why: string, cause?: unknown): void {
    this.#forget(key, task);
    for (const waiter of task.waiters) waiter.onDrop(aborted(why, cause));
    if (!task.begun) this.#log.write?.('query_job_skipped', key, task.job);
  }

  #forget(key: string, task: Task<TArgs>): void {
    if (this.#tasks.get(key) === task) this.#tasks.delete(key);
  }
}

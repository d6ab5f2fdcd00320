const waiting = new Set<() => void>();
let channel: MessageChannel | undefined;
let scheduled = false;
let tasks = 0;

// Taken now, so that a test's fake timers do not replace it.
const { setImmediate } = globalThis as { setImmediate?: (run: () => void) => unknown };

function wake(): void {
  scheduled = false;
  tasks++;
  for (const resume of [...waiting]) resume();
}

/** A message, unlike a timer, is not delayed in a background tab. In Node, an open port would keep the process. */
function schedule(): void {
  if (scheduled) return;
  scheduled = true;
  if (setImmediate) return void setImmediate(wake);
  channel ??= new MessageChannel();
  channel.port1.onmessage = wake;
  channel.port2.postMessage(null);
}

/** A number that stays the same until the event loop's next task, to tell whether two things happen in one go. */
export function taskNumber(): number {
  schedule();
  return tasks;
}

/**
 * Waits for `work` if it needs no I/O, timer or user, and otherwise only until the event loop's next task.
 * How many times the work awaits makes no difference, since all microtasks run before that task.
 */
export function unlessSlow(work: PromiseLike<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const resume = (): void => {
      waiting.delete(resume);
      resolve();
    };
    waiting.add(resume);
    schedule();
    work.then(resume, resume);
  });
}

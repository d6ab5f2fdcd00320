/** A change to `<html>`, `<head>` or `<body>`, and if it is to an attribute, the value that it has led to. */
export type Mutation = [record: MutationRecord, value: string | null];

const evaluations = new WeakMap<object, Mutation[]>();

export function withValue(record: MutationRecord): Mutation {
  return [record, record.attributeName && (record.target as Element).getAttribute(record.attributeName)];
}

/**
 * Waits until an import whose module has just run has settled, and for no other task. A timer or a message would
 * come after the tasks that are already due. Browsers that have no scheduler settle it within a few microtasks.
 */
async function endOfTask(): Promise<void> {
  if (globalThis.scheduler) return scheduler.postTask(() => {}, { priority: 'user-blocking' });
  // oxlint-disable-next-line typescript/await-thenable -- `await` is the one way to wait that nothing can patch
  for (let turn = 0; turn < 100; turn++) await undefined;
}

/**
 * Notes what an entry does to the page as it is evaluated, such as adding the sheets of webpack's `style-loader`.
 * An import settles in the task that evaluates it, so whatever is older was done by others during the download.
 */
export async function noteEvaluation<T extends object>(loading: Promise<T>): Promise<T> {
  const recent: MutationRecord[] = [];
  const remember = async (records: MutationRecord[]): Promise<void> => {
    recent.push(...records);
    await endOfTask();
    recent.splice(0, records.length);
  };
  const observer = new MutationObserver((records) => void remember(records));
  for (const target of [document.documentElement, document.head, document.body]) {
    observer.observe(target, { childList: true, attributeOldValue: true, subtree: target === document.head });
  }
  try {
    const entry = await loading;
    if (!evaluations.has(entry))
      evaluations.set(entry, [...recent, ...observer.takeRecords()].map(withValue));
    return entry;
  } finally {
    observer.disconnect();
  }
}

/** Keeps the entry's sheets from reaching the page, until the support for light apps has arrived and takes them. */
export function pauseSheets(entry: object): void {
  for (const [{ addedNodes }] of evaluations.get(entry) ?? []) {
    for (const { sheet } of addedNodes as Iterable<Partial<LinkStyle>>) if (sheet) sheet.disabled = true;
  }
}

export function takeEvaluation(entry: object): Mutation[] {
  return evaluations.get(entry)?.splice(0) ?? [];
}

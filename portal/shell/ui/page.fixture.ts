/** Waits for what the page renders in its own time. The test's time-out ends a wait that fails. */
export async function until<T>(read: () => T): Promise<NonNullable<T>> {
  for (;;) {
    const value = read();
    if (value) return value;
    await new Promise((resolve) => setTimeout(resolve));
  }
}

export function textsOf(root: ParentNode, selector: string): string[] {
  return [...root.querySelectorAll(selector)].map(({ textContent }) =>
    textContent.replace(/\s+/g, ' ').trim(),
  );
}

import { pageTenure, type Tenure } from './tenure.ts';

const checks = new Set<WeakRef<() => void>>();
const collected = /* @__PURE__ */ new FinalizationRegistry<WeakRef<() => void>>((check) =>
  checks.delete(check),
);

function checkAll(): void {
  for (const check of checks) check.deref()?.();
}

/**
 * For what knows no account and is never disposed, such as a cache: runs `onChange`, which must not throw, when the
 * page's tenure has ended. The owner keeps the returned function, which the page holds only weakly. It also calls
 * it before each read, because another listener may hear of the change first.
 */
export function watchAccount(onChange: () => void): () => void {
  let tenure: Tenure | undefined;
  const check = (): void => {
    const last = tenure;
    tenure = pageTenure();
    if (tenure === last) return;
    tenure.onEnd(checkAll);
    if (last) onChange();
  };
  const weak = new WeakRef(check);
  checks.add(weak);
  collected.register(check, weak);
  check();
  return check;
}

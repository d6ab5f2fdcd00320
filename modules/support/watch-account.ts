import { onPageAccount, pageTenure } from './tenure.ts';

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
  let tenure = pageTenure();
  const check = (): void => {
    if (tenure === pageTenure()) return;
    tenure = pageTenure();
    onChange();
  };
  const weak = new WeakRef(check);
  checks.add(weak);
  collected.register(check, weak);
  onPageAccount(checkAll);
  return check;
}

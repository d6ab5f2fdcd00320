import { createContext, StrictMode, use, useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { appKey, contextIdOf, guardForm } from './common.ts';

const Modules = createContext(null);

/** A render function for the entry's default export. */
export function reactApp(makeApp) {
  return (element, { modules }) => {
    const root = createRoot(element);
    guardForm(modules, element);
    root.render(
      <StrictMode>
        <Modules value={modules}>{makeApp(modules)}</Modules>
      </StrictMode>,
    );
    return () => root.unmount();
  };
}

export function Frame({ Link, plainHref, children }) {
  const modules = use(Modules);
  const contextId = useSyncExternalStore(
    (onChange) => {
      const subscription = modules.context.currentContext$.subscribe(onChange);
      return () => subscription.unsubscribe();
    },
    () => contextIdOf(modules),
  );
  return (
    <section data-app={appKey}>
      <nav>
        <Link to="/">List</Link> <Link to="/item/7">Item 7</Link> <Link to="/guide#safety">Safety</Link>{' '}
        <a href={plainHref ?? `${modules.navigation.basename.replace(/\/$/, '')}/item/8`}>Item 8</a>
      </nav>
      <output>{contextId}</output>
      <input aria-label="Draft" />
      {children}
    </section>
  );
}

export const List = () => <h1>list</h1>;

export const Item = ({ id }) => (
  <>
    <h1>item {id}</h1>
    <input name="remark" aria-label="Remark" />
  </>
);

export const Guide = () => (
  <>
    <h1>guide</h1>
    <h2 id="safety" style={{ margin: '2000px 0' }}>
      Safety first
    </h2>
  </>
);

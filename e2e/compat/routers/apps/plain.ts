// An app with no library, for what any page can do: fragments, a list that arrives late, and a title.
import { appKey, probe } from './common.ts';

export default function render(element, { modules: { navigation, context } }) {
  const heard = (probe.heard = []);
  const life = new AbortController();
  addEventListener('hashchange', ({ newURL }) => heard.push(new URL(newURL).hash), { signal: life.signal });
  const delegated = (event) => {
    if (event.target.matches('.toggle, .script')) event.preventDefault();
    if (event.target.matches('.script')) element.querySelector('#end').scrollIntoView();
  };
  document.addEventListener('click', delegated, { signal: life.signal });
  probe.setTitle = (title) => (document.title = title);
  probe.setHash = (hash) => (location.hash = hash);
  if (appKey.includes('titled')) {
    document.title = 'Its own';
    context.currentContext$.subscribe((item) => item?.id === 'p3' && probe.setTitle('Its own, on p3'));
  }

  const nav = `<nav style="position: fixed; inset: auto 0 0">
    <a href="#/two">Two</a> <a href="#end">End</a> <a href="#" class="toggle">Toggle</a> <a href="#" class="script">By script</a>
    <a href="${navigation.createHref('/other')}">Other</a> <a href="${navigation.createHref('/other#end')}">Other end</a></nav>`;
  let shown: string;
  let timer: number;
  navigation.state$.subscribe(({ location: { pathname } }) => {
    if (pathname === shown) return;
    shown = pathname;
    element.innerHTML = `${nav}<h1>loading</h1>`;
    clearTimeout(timer);
    timer = setTimeout(() => {
      element.innerHTML = `${nav}<h1>${pathname}</h1><h2 id="end" style="margin: 3000px 0">The end</h2>`;
    }, 150);
  });
  return () => life.abort();
}

// The list, the item and the guide again, as whole sites that each have an origin of their own.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { listen, sendFile } from '../../../portal/dev/site/static-files.ts';
import { prepared } from '../../support/paths.ts';

export const FRAMED = ['frame-react', 'frame-vue', 'frame-react-hash', 'frame-vue-hash', 'frame-server'];

/** `data-load` tells one document from the next. */
const pageWith = (portal: string, head: string, main = '') => `<!doctype html>
  <html lang="en">
  <head><script src="${portal}/frame.js"></script><meta charset="utf-8">${head}</head>
  <body data-load="${randomUUID()}">
    <main>${main}</main>
    <output></output> <input aria-label="Draft" autocomplete="off">
    <script>
      const showContext = () => (document.querySelector('output').value = portico.context?.id ?? 'none');
      portico.joined.then(showContext);
      document.addEventListener('portico-context', showContext);
    </script>`;

const SERVER_CONTROLS = `
  <a href="/">List</a> <a href="/item/7">Item 7</a> <a href="/guide#safety">Safety</a> <a href="/latest">Item 8</a>
  <form action="/find"><input name="q" aria-label="Words"><button>Find</button></form>
  <form action="/items" method="post"><input name="id" aria-label="Number"><button>Add</button></form>`;

/** Renders each page itself. `/latest` and a POST redirect. */
async function sendRendered(request, response, portal: string) {
  const redirect = (location: string) => response.writeHead(303, { location }).end();
  if (request.method === 'POST')
    return redirect(`/item/${new URLSearchParams(await text(request)).get('id')}`);
  const { pathname, searchParams } = new URL(request.url, portal);
  if (pathname === '/latest') return redirect('/item/8');
  const name = [...pathname.split('/'), ...searchParams.values()].filter(Boolean).join(' ') || 'list';
  sendFile(response, '/', pageWith(portal, `<title>${name}</title>`, `<h1>${name}</h1>${SERVER_CONTROLS}`));
}

/** `portal` gives the portal's origin, which is not known before its manifests are. */
export async function startFramedSite(name: string, portal: () => string) {
  const server = await listen(0, (request, response) => {
    if (name === 'frame-server') return sendRendered(request, response, portal());
    if (request.url !== '/app.js') {
      return sendFile(response, '/', pageWith(portal(), '<script type="module" src="/app.js"></script>'));
    }
    response.setHeader('cache-control', 'max-age=3600');
    return sendFile(response, '/app.js', readFileSync(prepared('routers', `${name}.js`)));
  });
  const manifest = {
    appKey: name,
    displayName: name,
    dom: 'frame',
    build: { entryPoint: `http://localhost:${server.port}/` },
  };
  return { manifest, close: () => server.close() };
}

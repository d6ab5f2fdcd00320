import type { IncomingMessage, ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { listen, pathOf, readServed, sendFile } from '../../../portal/dev/site/static-files.ts';
import { prepared } from '../../support/paths.ts';
import { STRICT_POLICY } from '../../support/site.ts';

/** Fictional. */
const NODES = [
  { code: 'C/1', kind: 'CUSTOMER', label: 'Harbour Water' },
  { code: 'S/1', kind: 'SITE', label: 'North works', parent: 'C/1' },
  { code: 'S/2', kind: 'SITE', label: 'South works', parent: 'C/1' },
  { code: 'A/1', kind: 'ASSET', label: 'Intake pump', parent: 'S/1' },
  { code: 'A/2', kind: 'ASSET', label: 'Sludge pump', parent: 'S/2' },
  { code: 'A/3', kind: 'ASSET', label: 'Booster pump', parent: 'S/2' },
];

function askPlant({ pathname, searchParams }: URL) {
  const [code, relation] = pathname.split('/').slice(4).map(decodeURIComponent);
  const node = NODES.find((each) => each.code === code);
  if (relation) return { nodes: NODES.filter((each) => each.parent === code || each.code === node?.parent) };
  if (code) return node;
  const [text, kinds] = ['text', 'kinds'].map((name) => searchParams.get(name).toUpperCase());
  const fits = ({ label, kind }) => label.toUpperCase().includes(text) && (!kinds || kinds.includes(kind));
  return { nodes: NODES.filter(fits) };
}

/**
 * The company's built portal, with its services on the same origin. Files are served as nginx does: to any origin,
 * but with no answer to a preflight. The services allow only `hostOrigin`, and so not `portico dev`.
 */
export async function startCompany(hostOrigin: string) {
  const calls: { path: string; tenant?: string }[] = [];
  const stopped: string[] = [];

  async function answer(request: IncomingMessage) {
    const url = new URL(request.url, 'http://localhost');
    calls.push({ path: url.pathname, tenant: request.headers['x-tenant'] as string });
    if (url.pathname.startsWith('/company/plant/nodes')) return askPlant(url);
    if (url.pathname === '/company/scada/stops') return stopped.push((await json(request)).id);
    return {
      '/company/registry': { systems: { plant: 'plant', access: 'iam/v2', control: 'scada' } },
      '/company/iam/v2/grants': ['plan', 'stop'],
    }[url.pathname];
  }

  async function serveFile(request: IncomingMessage, response: ServerResponse) {
    if (request.method !== 'GET') return void response.writeHead(405).end();
    const path = pathOf(request).startsWith('/apps/') ? '/' : pathOf(request);
    response
      .setHeader('access-control-allow-origin', '*')
      .setHeader('content-security-policy', STRICT_POLICY);
    sendFile(response, path, await readServed(prepared('company/plant-portal/dist'), path));
  }

  const server = await listen(0, async (request, response) => {
    if (!pathOf(request).startsWith('/company/')) return serveFile(request, response);
    response.setHeader('access-control-allow-origin', hostOrigin);
    response.setHeader('access-control-allow-headers', 'content-type, x-tenant');
    if (request.method === 'OPTIONS') return void response.writeHead(204).end();
    sendFile(response, '/answer.json', JSON.stringify(await answer(request)));
  });
  return { url: `http://127.0.0.1:${server.port}`, calls, stopped, close: () => server.close() };
}

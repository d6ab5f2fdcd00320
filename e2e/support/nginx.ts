import {
  chmodSync,
  cpSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  mkdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startLocalBackend } from '../../portal/dev/site/local-backend.ts';
import { listen } from '../../portal/dev/site/static-files.ts';
import { findOnPath } from '../../portal/dev/test/browsers.ts';
import { builtSite, ROOT } from './paths.ts';
import { startProcess } from './processes.ts';
import { startRelay } from './relay.ts';

export const nginxPath = findOnPath(['nginx']);

/** The shipped configuration with only its addresses changed, and the apps moved to a second origin. */
export async function startNginx({
  feeds = (appsUrl: string, _hostUrl: string): unknown => `${appsUrl}/apps.json`,
} = {}) {
  const home = mkdtempSync(join(tmpdir(), 'portico-nginx-'));
  chmodSync(home, 0o755);
  const sockets = [join(home, 'portal.sock'), join(home, 'apps.sock')];
  const relays = await Promise.all(sockets.map((path) => startRelay({ path })));
  const [url, appsUrl] = relays.map(({ port }) => `http://localhost:${port}`);
  const backend = await startLocalBackend(() => relays[0].port);
  const hostUrl = `http://localhost:${backend.hostPort}`;
  const services = await listen(0, (request, response) =>
    backend.handle(request, response, () => response.writeHead(404).end()),
  );

  cpSync(builtSite(), join(home, 'site'), { recursive: true });
  mkdirSync(join(home, 'apps'));
  for (const name of ['bundles', 'apps.json']) renameSync(join(home, 'site', name), join(home, 'apps', name));
  const configFile = join(home, 'site/portal.config.json');
  const config = JSON.parse(readFileSync(configFile, 'utf8'));
  writeFileSync(configFile, JSON.stringify({ ...config, apps: feeds(appsUrl, hostUrl) }));

  const proxy = `location ~ ^/(api|oidc)/ { proxy_pass http://127.0.0.1:${services.port}; proxy_set_header Host $http_host; proxy_buffering off; }`;
  const servers = readFileSync(join(ROOT, 'docs/nginx.conf'), 'utf8')
    .replace('listen 8080;', `listen unix:${sockets[0]}; ${proxy}`)
    .replace('listen 8081;', `listen unix:${sockets[1]};`)
    .replace('/srv/portal', join(home, 'site'))
    .replace('/srv/apps', join(home, 'apps'))
    .replaceAll('https://apps.example', appsUrl)
    .replaceAll('https://portal.example', url)
    .replaceAll('https://permits.example', hostUrl);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${home}/${kind};`,
  );
  const types =
    'types { text/html html; text/css css; text/javascript js; application/json json; image/svg+xml svg; }';
  writeFileSync(
    join(home, 'nginx.conf'),
    `daemon off; error_log stderr notice; pid ${home}/pid; events {} http { access_log off; ${types} ${temporary.join(' ')}\n${servers}\n}`,
  );

  const args = ['-e', 'stderr', '-c', join(home, 'nginx.conf')];
  const nginx = await startProcess(nginxPath as string, args, /start worker process/);
  return {
    url,
    appsUrl,
    appsFolder: join(home, 'apps'),
    hostUrl,
    async close() {
      await Promise.all([nginx, services, backend, ...relays].map((server) => server.close()));
      rmSync(home, { recursive: true });
    },
  };
}

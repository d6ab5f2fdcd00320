import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

function selfSignedCertificate() {
  const folder = mkdtempSync(join(tmpdir(), 'portico-tls-'));
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=mock';
  try {
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
    return { key: readFileSync(key), cert: readFileSync(cert) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** One HTTPS server on loopback that stands for every other host, so that no request leaves the machine. */
export async function startInternet() {
  const hosts = new Map<string, RequestListener>();
  const server = createServer(selfSignedCertificate(), (request, response) => {
    const listener = hosts.get(request.headers.host ?? '');
    if (listener) listener(request, response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return {
    hosts,
    chromiumArgs: [
      `--host-resolver-rules=MAP * 127.0.0.1:${port}, EXCLUDE localhost, EXCLUDE 127.0.0.1`,
      '--no-proxy-server',
      '--ignore-certificate-errors',
    ],
    close: () => server.close().closeAllConnections(),
  };
}

export type Internet = Awaited<ReturnType<typeof startInternet>>;

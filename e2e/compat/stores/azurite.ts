import { spawn } from 'node:child_process';
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { freePort } from '../../support/processes.ts';

const MAIN = fileURLToPath(new URL('node_modules/azurite/dist/src/blob/main.js', import.meta.url));
const ACCOUNT = 'porticotest';

/** Starts the emulator on loopback, in memory and with no telemetry, with an account whose key is new. */
export async function startAzurite(tls?: { cert: string; key: string }) {
  const [port, key] = [await freePort(), randomBytes(48).toString('base64')];
  const args = [
    ...['--blobHost', '127.0.0.1', '--blobPort', String(port), '--silent'],
    ...['--inMemoryPersistence', '--disableTelemetry', '--skipApiVersionCheck'],
    ...(tls ? ['--oauth', 'basic', '--cert', tls.cert, '--key', tls.key] : []),
  ];
  const child = spawn(process.execPath, [MAIN, ...args], { env: { AZURITE_ACCOUNTS: `${ACCOUNT}:${key}` } });
  const exited = once(child, 'exit');
  let output = '';
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => (output += text).includes('successfully listens') && resolve(undefined));
    }
    void exited.then(() => reject(new Error(`Azurite did not start.\n${output}`)));
  });

  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${port}/${ACCOUNT}`;
  const azure = await import('@azure/storage-blob');
  const sasFor = (permissions: string) =>
    azure
      .generateAccountSASQueryParameters(
        {
          permissions: azure.AccountSASPermissions.parse(permissions),
          services: 'b',
          resourceTypes: 'co',
          expiresOn: new Date(Date.now() + 3_600_000),
        },
        new azure.StorageSharedKeyCredential(ACCOUNT, key),
      )
      .toString();
  return {
    key,
    sasFor,
    connectionString: `DefaultEndpointsProtocol=http;AccountName=${ACCOUNT};AccountKey=${key};BlobEndpoint=${url};`,
    /** The URL of a container that does not exist yet. */
    newContainer: () => `${url}/${randomUUID()}`,
    async close() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}

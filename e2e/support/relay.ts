import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type NetConnectOpts, type Socket } from 'node:net';

/**
 * A port of the test's own, which passes its connections on to a server. That serves a program which cannot
 * listen on port 0, and a test of an outage, whose port must not become another test's.
 */
export async function startRelay(target: NetConnectOpts) {
  const open = new Set<Socket>();
  let isCut = false;
  const server = createServer({ noDelay: true }, (client) => {
    if (isCut) return void client.destroy();
    const upstream = connect(target);
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      open.add(from);
      from
        .on('error', () => to.destroy())
        .on('close', () => open.delete(from))
        .pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  /** Drops every connection, now and from now on. */
  function cut() {
    isCut = true;
    for (const socket of open) socket.destroy();
  }
  async function close() {
    cut();
    await once(server.close(), 'close');
  }
  return { port: (server.address() as AddressInfo).port, cut, close };
}

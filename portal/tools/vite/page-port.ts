import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { type AddressInfo, createServer, type Server } from 'node:net';
import type { ViteDevServer } from 'vite';

async function listen(listener: Server, port: number, host: string): Promise<number> {
  await once(listener.listen(port, host), 'listening');
  return (listener.address() as AddressInfo).port;
}

/**
 * A second port of Vite's server. It gives a framed page an origin of its own, as it will have when deployed, so
 * that every path is the page's. Each connection is handed to Vite's server, whose WebSockets, proxies and TLS
 * therefore work on both ports.
 */
export class PagePort {
  readonly #scheme: string;
  readonly #opened: Promise<number>;
  #port?: number;

  constructor({ httpServer, config }: ViteDevServer) {
    if (!httpServer) throw new Error("A framed app needs Vite's own server. Remove server.middlewareMode.");
    this.#scheme = config.server.https ? 'https' : 'http';
    const listener = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
      httpServer.emit('connection', socket);
    });
    httpServer.once('close', () => listener.close());
    this.#opened = new Promise((resolve) => httpServer.once('listening', resolve)).then(async () => {
      const { address, port } = httpServer.address() as AddressInfo;
      // The same port each time lets the page keep its storage, and be known to an API or a provider.
      const wanted = config.server.port === 0 ? 0 : port + 1;
      return (this.#port = await listen(listener, wanted, address).catch(() => listen(listener, 0, address)));
    });
  }

  /** Whether a request came in here, and not at the portal's port. */
  has({ socket }: IncomingMessage): boolean {
    return socket.localPort === this.#port;
  }

  /** The origin by which a request reached the server. */
  originOf({ headers }: IncomingMessage): string {
    return new URL(`${this.#scheme}://${headers.host ?? String(headers[':authority'])}`).origin;
  }

  /** The page's origin, under the same host name as an address of the portal. That keeps the two on one site. */
  async originBeside(portal: string): Promise<string> {
    return `${this.#scheme}://${new URL(portal).hostname}:${await this.#opened}`;
  }
}

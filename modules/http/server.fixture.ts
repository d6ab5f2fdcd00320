import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { TestContext } from 'node:test';
import { setImmediate } from 'node:timers/promises';

export interface Received {
  method?: string;
  url?: string;
  headers: IncomingHttpHeaders;
  body: string;
  response: ServerResponse;
  /** Settles when the response has ended or its connection has closed. */
  closed: Promise<unknown>;
}

export interface TestServer {
  origin: string;
  received: Received[];
  /** Waits for the request with that index. */
  request(index: number): Promise<Received>;
}

/** A loopback server that records its requests, and stops with the test. By default it answers `{}`. */
export async function serve(
  test: TestContext,
  answer: (response: ServerResponse, request: Received, index: number) => unknown = (response) =>
    response.end('{}'),
): Promise<TestServer> {
  const received: Received[] = [];
  const server = createServer((incoming, response) => {
    const { method, url, headers } = incoming;
    const request = { method, url, headers, body: '', response, closed: once(response, 'close') };
    incoming.on('data', (chunk) => (request.body += chunk));
    incoming.on('end', () => answer(response, request, received.push(request) - 1));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  test.after(() => server.close().closeAllConnections());
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    received,
    async request(index) {
      await until(() => received[index]);
      return received[index] as Received;
    },
  };
}

/** Begins an event stream, and leaves it open. */
export function stream(response: ServerResponse, text = ': open\n\n'): ServerResponse {
  response.writeHead(200, { 'content-type': 'text/event-stream; charset=utf-8' }).write(text);
  return response;
}

/** Polls without timers, so it also works while they are mocked. */
export async function until(condition: () => unknown): Promise<void> {
  const deadline = performance.now() + 20_000;
  while (!condition()) {
    if (performance.now() > deadline) throw new Error(`Never came true: ${String(condition)}`);
    await setImmediate();
  }
}

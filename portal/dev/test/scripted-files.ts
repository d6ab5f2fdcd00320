// Files whose answers a browser test decides, for the rules about what the browser itself downloads.
// The test's side is `scriptedFile` in runtime/load/scripted-file.fixture.ts.
import { EventEmitter, once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';

interface Answer {
  status: number;
  type: string;
  body: string;
}

/** The part of Koa's context that this uses. */
type Exchange = Answer & {
  method: string;
  path: string;
  url: string;
  req: IncomingMessage;
  set(name: string, value: string): void;
};

/** What a test sends: how to answer from now on, or how to answer the request that has waited longest. */
interface Order {
  answer?: Answer | 'hold';
  release?: Answer;
  /** The order takes effect once there have been this many requests. */
  after?: number;
}

class ScriptedFile extends EventEmitter {
  readonly requests: string[] = [];
  readonly #held: ((answer: Answer) => void)[] = [];
  #answer: Answer | 'hold' = 'hold';

  async request(url: string): Promise<Answer> {
    this.requests.push(url);
    const answer =
      this.#answer === 'hold' ? new Promise<Answer>((resolve) => this.#held.push(resolve)) : this.#answer;
    this.emit('request');
    return answer;
  }

  async obey({ answer, release, after = 0 }: Order): Promise<void> {
    while (this.requests.length < after) await once(this, 'request');
    this.#answer = answer ?? this.#answer;
    if (release) this.#held.shift()?.(release);
  }
}

const files = new Map<string, ScriptedFile>();

/** Web Test Runner's middleware for `/scripted/`. A POST is an order, and is answered with the requests so far. */
export async function scriptedFiles(exchange: Exchange, next: () => Promise<void>): Promise<void> {
  if (!exchange.path.startsWith('/scripted/')) return next();
  const file = files.get(exchange.path) ?? new ScriptedFile();
  files.set(exchange.path, file);
  exchange.set('cache-control', 'no-store');
  if (exchange.method === 'POST') {
    await file.obey((await json(exchange.req)) as Order);
    exchange.body = JSON.stringify(file.requests);
  } else {
    Object.assign(exchange, await file.request(exchange.url));
  }
}

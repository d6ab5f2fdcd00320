// A company in memory, in which each account has services and data of its own. All of it carries the account's mark,
// so anything that holds two marks has crossed from one account to another.

/** The marks of the accounts that a value mentions. */
export function marksIn(value: unknown): string[] {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return [...new Set(text?.match(/user\d+x/g))];
}

/** A response whose body takes only microtasks to read, so that a test can count its steps. */
function reply(text: string, status = 200, type = 'application/json'): Response {
  const body = new ReadableStream({
    pull(controller): void {
      controller.enqueue(new TextEncoder().encode(text));
      controller.close();
    },
  });
  const response = new Response(null, { status, headers: { 'content-type': type } });
  return Object.defineProperties(response, { body: { value: body }, text: { value: async () => text } });
}

const json = (value: unknown, status?: number): Response => reply(JSON.stringify(value), status);

export class World {
  /** What has crossed so far. */
  readonly crossings: string[] = [];
  /** Counts what the product does, to tell when it has come to rest. */
  activity = 0;
  /** Whether settings and views are kept by services, or by the browser. */
  keepsUserData = true;
  readonly #records = new Map<string, unknown>();
  readonly #failedOnce = new Set<string>();

  /** Notes a fault if `value` has the mark of anybody but `owner`. */
  expectOnly(owner: string | undefined, what: string, value: unknown): void {
    const foreign = marksIn(value).filter((mark) => mark !== owner);
    if (foreign.length > 0)
      this.crossings.push(`${what} of ${owner} holds ${foreign.join()}: ${JSON.stringify(value)}`);
  }

  checkStorage(): void {
    for (const [key, value] of Object.entries(localStorage))
      this.expectOnly(marksIn(key)[0], `the record ${key}`, value);
  }

  readonly fetch = async (input: RequestInfo | URL, init: RequestInit = {}): Promise<Response> => {
    this.activity++;
    init.signal?.throwIfAborted();
    const url = new URL(input instanceof Request ? input.url : input, location.href);
    if (url.pathname === '/portal.config.json') return json(this.config);
    const token = new Headers(init.headers).get('authorization') ?? '';
    const [owner] = marksIn(token);
    const body = typeof init.body === 'string' ? init.body : await (init.body as Blob | undefined)?.text();
    this.expectOnly(owner, 'a request', [url, body, new Headers(init.headers).get('last-event-id')]);
    const response = owner
      ? this.#answer(owner, token, url, init.method ?? 'GET', body && JSON.parse(body))
      : json({}, 401);
    await Promise.resolve();
    this.activity++;
    return response;
  };

  config: object = {};

  #answer(owner: string, token: string, url: URL, method: string, body: Record<string, unknown>): Response {
    const [, service, ...rest] = url.pathname.split('/');
    const record = `${owner} ${url.pathname}`;
    const item = { id: 'p1', type: { id: 'project' }, title: `The project of ${owner}` };
    switch (service) {
      case 'services': {
        if (!url.search) return json({ value: [], nextLink: `/services?after=${owner}` });
        const keys = ['orders', 'context', ...(this.keepsUserData ? ['settings', 'bookmarks'] : [])];
        return json(keys.map((key) => ({ key, uri: `https://${owner}.invalid/${key}/`, scopes: [key] })));
      }
      case 'context':
        return json(rest[1] === 'p1' && !rest[2] ? item : [item]);
      case 'settings': {
        const values = {
          ...(this.#records.get(record) as object),
          ...(body && { [body.key as string]: body.value }),
        };
        this.#records.set(record, values);
        return json({ version: 1, values });
      }
      case 'bookmarks': {
        if (method === 'PUT') this.#records.set(record, { ...body, id: rest[1] });
        const own = [...this.#records].flatMap(([key, view]) => (key.startsWith(record) ? [view] : []));
        return rest[1] ? json(own[0] ?? {}, own[0] ? 200 : 404) : json(own);
      }
    }
    if (rest[0] === 'events') return reply(`id: ${owner}\ndata: ${owner}\n\n`, 200, 'text/event-stream');
    if (method === 'POST' && !token.endsWith('renewed')) return json({}, 401);
    if (rest[0] !== 'flaky' || this.#failedOnce.has(record)) return json({ owner });
    this.#failedOnce.add(record);
    return json({}, 503);
  }
}

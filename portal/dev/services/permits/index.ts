// Permits, the sample of a framed app: a site that renders its pages on the server, and knows no web components.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Permit, PermitStore, STATUSES, type Status } from '../data/permits.ts';
import { createPortfolio, type Facility } from '../data/portfolio.ts';
import { readBytes } from '../http/json.ts';
import { ApiError } from '../http/route.ts';
import { documentOf, listPage, MOST_PRECAUTIONS, type Page, permitPage, problemPage } from './pages.ts';

export const PERMITS_FOLDER = '/permits/';

export function permitsManifest(origin: string): object {
  return {
    appKey: 'work-permits',
    displayName: 'Permits',
    description: 'Issue and close a facility’s permits to work, on a site of their own.',
    category: 'Facilities',
    keywords: ['safety', 'hot work', 'isolation'],
    icon: `${origin}${PERMITS_FOLDER}icon.svg`,
    roles: ['planner'],
    dom: 'frame',
    contextTypes: ['facility'],
    build: { entryPoint: `${origin}${PERMITS_FOLDER}?facility={context.id}` },
  };
}

async function readChanges(request: IncomingMessage): Promise<Pick<Permit, 'status' | 'precautions'>> {
  const fields = new URLSearchParams(String(await readBytes(request)));
  const status = fields.get('status') ?? '';
  // A form sends each line break as two characters, and counts it as one.
  const precautions = (fields.get('precautions') ?? '').replaceAll('\r\n', '\n');
  if (!Object.hasOwn(STATUSES, status)) {
    throw new ApiError(400, `The status should be one of: ${Object.keys(STATUSES).join(', ')}.`);
  }
  if (precautions.length > MOST_PRECAUTIONS) {
    throw new ApiError(400, `The precautions are over ${MOST_PRECAUTIONS} characters. Shorten them.`);
  }
  return { status: status as Status, precautions };
}

export class PermitsSite {
  readonly #portfolio = createPortfolio();
  readonly #store = new PermitStore();
  /** The page after a save says so, once. */
  readonly #justSaved = new Set<Permit>();

  /** Answers a request for a page in `PERMITS_FOLDER`. `portal` is the origin that may frame it. */
  async handle(request: IncomingMessage, response: ServerResponse, portal: string): Promise<void> {
    const { pathname, searchParams } = new URL(request.url ?? '', portal);
    const id = pathname.slice(PERMITS_FOLDER.length);
    const send = (status: number, page: Page): void => {
      response.writeHead(status, {
        'content-type': 'text/html; charset=utf-8',
        'cache-control': 'no-store',
        'content-security-policy': `default-src 'self'; script-src 'self' ${portal}; frame-ancestors ${portal}`,
      });
      response.end(documentOf(page, portal));
    };
    try {
      if (!id) return send(200, this.#list(searchParams));
      const permit = this.#permit(id);
      if (request.method !== 'POST') return send(200, permitPage(permit, this.#justSaved.delete(permit)));
      this.#justSaved.add(Object.assign(permit, await readChanges(request)));
      response.writeHead(303, { location: pathname }).end();
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      send(error.status, problemPage(error.message));
    }
  }

  #facility(id: string | null): Facility | undefined {
    const entity = this.#portfolio.get(id ?? '');
    return entity?.type === 'facility' ? entity : undefined;
  }

  #list(query: URLSearchParams): Page {
    const facility = this.#facility(query.get('facility'));
    if (!facility) throw new ApiError(404, 'There is no such facility. Open Permits from the portal.');
    const filter = { words: query.get('words') ?? '', status: query.get('status') ?? '' };
    const words = filter.words.toLowerCase().split(' ');
    const matches = ({ id, title, kind, area, status }: Permit): boolean =>
      ['', status].includes(filter.status) &&
      words.every((word) => [id, title, kind, area].join(' ').toLowerCase().includes(word));
    return listPage(facility, this.#store.of(facility).filter(matches), filter);
  }

  #permit(id: string): Permit {
    const facility = this.#facility(id.replace(/^PTW-(.+)-\d+$/, 'f-$1'));
    const permit = facility && this.#store.of(facility).find((each) => each.id === id);
    if (!permit) throw new ApiError(404, `There is no permit ${id}. Check the address.`);
    return permit;
  }
}

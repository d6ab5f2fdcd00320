import { type Entity, type Portfolio, relationsOf } from '../data/portfolio.ts';
import { ApiError, type Route, type Service } from '../http/route.ts';
import { parseFilter } from './context-filter.ts';
import { find } from './find.ts';

const DEFAULT_RESULTS = 25;
const MAX_RESULTS = 100;

/** Unicode does not split these into a plain letter and a mark, but people type them that way. */
const PLAIN: Record<string, string> = {
  ø: 'o',
  æ: 'ae',
  œ: 'oe',
  ß: 'ss',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
};

function fold(text: string): string {
  const bare = text.toLowerCase().normalize('NFKD').replace(/\p{M}/gu, '');
  return bare.replace(/[^ -~]/g, (letter) => PLAIN[letter] ?? letter);
}

function toItem(entity: Entity): object {
  const project = entity.type === 'project' ? undefined : entity.project;
  const detail = entity.type === 'contract' ? entity.supplier : entity.type === 'facility' && project?.title;
  const parentTypeIds = entity.type === 'asset' ? ['facility'] : project ? ['project'] : [];
  return {
    id: entity.id,
    externalId: entity.code,
    type: { id: entity.type, isChildType: Boolean(project), parentTypeIds },
    title: entity.title,
    subTitle: detail ? `${entity.code} · ${detail}` : entity.code,
    value: project ? { projectId: project.id } : {},
    source: 'Fictional sample data',
    isActive: true,
    created: '2024-01-15T09:00:00.000Z',
    updated: null,
  };
}

function checkVersion(query: URLSearchParams): void {
  if (query.get('api-version') !== '1.0') throw new ApiError(400, 'The query needs api-version=1.0.');
}

function select(entities: Entity[], query: URLSearchParams): object[] {
  const top = query.get('$top') ?? String(DEFAULT_RESULTS);
  if (!/^[1-9]\d*$/.test(top) || Number(top) > MAX_RESULTS) {
    throw new ApiError(400, `$top should be a whole number from 1 to ${MAX_RESULTS}, but is "${top}".`);
  }
  const passes = parseFilter(query.get('$filter') ?? '');
  return entities.filter(passes).slice(0, Number(top)).map(toItem);
}

export function contextService(portfolio: Portfolio): Service {
  const index = Array.from(portfolio.values(), (entity) => ({
    entity,
    text: fold([entity.title, entity.code, entity.type === 'contract' ? entity.supplier : ''].join(' ')),
  }));

  /** Everything that holds each word, with the titles that start as typed first. */
  function search(typed: string): Entity[] {
    const words = fold(typed).trim().split(/\s+/);
    const phrase = words.join(' ');
    return index
      .filter(({ text }) => words.every((word) => text.includes(word)))
      .sort((a, b) => Number(b.text.startsWith(phrase)) - Number(a.text.startsWith(phrase)))
      .map(({ entity }) => entity);
  }

  const get = (path: string, read: (query: URLSearchParams, id?: string) => unknown): Route => ({
    method: 'GET',
    path,
    answer({ query, params }) {
      checkVersion(query);
      return read(query, params.id);
    },
  });

  return {
    key: 'context',
    name: 'Projects, facilities, assets and contracts (fictional)',
    routes: [
      get('/contexts', (query) => select(search(query.get('$search') ?? ''), query)),
      get('/contexts/:id', (_, id) => toItem(find(portfolio, id))),
      get('/contexts/:id/relations', (query, id) => select(relationsOf(find(portfolio, id)), query)),
    ],
  };
}

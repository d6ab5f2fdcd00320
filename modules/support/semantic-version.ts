import { brand } from './brand.ts';

type Identifier = string | number;
/** Major, minor and patch, followed by any pre-release identifiers. */
type Parts = Identifier[];
type Comparator = [operator: string, bound: Parts];

const VERSION_PATTERN =
  /^[v=]?(0|[1-9]\d*|[x*])(?:\.(0|[1-9]\d*|[x*])(?:\.(0|[1-9]\d*|[x*])(?:-([\w.-]+))?)?)?(?:\+([\w.-]+))?$/i;

/** Reads a version that may be partial, such as `1.x`. `numbers` stops at the first wildcard. */
function parse(text: string): { numbers: number[]; prerelease: Parts; build: string[] } | undefined {
  const match = VERSION_PATTERN.exec(text);
  if (!match) return undefined;
  const all = match.slice(1, 4).map(Number);
  const wildcard = all.findIndex(Number.isNaN);
  const tags = wildcard < 0 ? (match[4]?.split('.') ?? []) : [];
  return {
    numbers: wildcard < 0 ? all : all.slice(0, wildcard),
    prerelease: tags.map((tag) => (/^\d+$/.test(tag) ? Number(tag) : tag)),
    build: match[5]?.split('.') ?? [],
  };
}

function compare(a: Parts, b: Parts): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const [left, right] = [a[index], b[index]];
    if (left === right) continue;
    // A release ranks above its pre-releases, and a longer pre-release above its prefix.
    if (left === undefined) return index === 3 ? 1 : -1;
    if (right === undefined) return index === 3 ? -1 : 1;
    if (typeof left !== typeof right) return typeof left === 'number' ? -1 : 1;
    return left < right ? -1 : 1;
  }
  return 0;
}

/** Spells out one term of a range, such as `^1.2`, as plain comparisons. */
function expand(term: string): Comparator[] | undefined {
  const [, operator = '', text = ''] = /^(\^|~>?|[<>]=?|=|)(.*)$/.exec(term) ?? [];
  const parsed = parse(text);
  if (!parsed) return undefined;
  const { numbers, prerelease } = parsed;
  if (numbers.length === 0) return operator === '<' || operator === '>' ? [['<', [0, 0, 0, 0]]] : [];

  const padded = (start: number[]): number[] => [...start, 0, 0].slice(0, 3);
  const bumped = (index: number): number[] =>
    padded([...numbers.slice(0, index), (numbers[index] as number) + 1]);
  const below = (bound: number[]): Comparator => ['<', [...bound, 0]];
  const from: Comparator = ['>=', [...padded(numbers), ...prerelease]];
  const last = numbers.length - 1;
  const upTo = (index: number): Comparator[] => [from, below(bumped(index < 0 ? last : index))];

  if (operator === '^') return upTo(numbers.findIndex((number) => number > 0));
  if (operator.startsWith('~')) return upTo(Math.min(last, 1));
  if (last === 2) return [[operator || '=', from[1]]];
  if (operator === '>=') return [from];
  if (operator === '>') return [['>=', bumped(last)]];
  if (operator === '<') return [below(padded(numbers))];
  return operator === '<=' ? [below(bumped(last))] : upTo(last);
}

/** Reads a range as alternatives, each a list of comparisons that must all hold. */
function parseRange(range: string): Comparator[][] | undefined {
  const alternatives = range.split('||').map((alternative) =>
    alternative
      .trim()
      .replace(/^(\S+)\s+-\s+(\S+)$/, '>=$1 <=$2')
      .replace(/([<>=~^])\s+/g, '$1')
      .split(/\s+/)
      .flatMap((term) => expand(term || '*')),
  );
  if (alternatives.flat().includes(undefined)) return undefined;
  const limits = (alternatives as Comparator[][]).map((terms) =>
    terms.filter((comparator) => comparator.join() !== '>=,0,0,0'),
  );
  // As in npm, an alternative that takes every release stands for the whole range.
  return limits.some((terms) => terms.length === 0) ? [[]] : limits;
}

export function isVersionRange(range: string): boolean {
  return parseRange(range) !== undefined;
}

/** A version as semver.org defines it, with npm's reading of ranges. */
export class SemanticVersion {
  static {
    brand(this, 'SemanticVersion');
  }
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  readonly prerelease: readonly Identifier[];
  readonly build: readonly string[];
  readonly version: string;
  readonly #parts: Parts;

  constructor(version: string | SemanticVersion) {
    const parsed = parse(String(version).trim());
    if (parsed?.numbers.length !== 3) {
      throw new TypeError(`"${String(version)}" is not a semantic version. Write it like "1.2.3".`);
    }
    const { numbers, prerelease, build } = parsed;
    [this.major, this.minor, this.patch] = numbers as [number, number, number];
    this.prerelease = prerelease;
    this.build = build;
    this.#parts = [...numbers, ...prerelease];
    this.version = numbers.join('.') + (prerelease.length ? `-${prerelease.join('.')}` : '');
  }

  /** -1, 0 or 1 as this version is lower than, equal to or higher than the other. */
  compare(other: string | SemanticVersion): number {
    return compare(this.#parts, new SemanticVersion(other).#parts);
  }

  /** False also for text that is not a range. */
  satisfies(range: string): boolean {
    const parts = this.#parts;
    const holds = ([operator, bound]: Comparator): boolean =>
      operator.includes(['<', '=', '>'][compare(parts, bound) + 1] as string);
    // A pre-release counts only where the range names a pre-release of the same version.
    const invites = ([, bound]: Comparator): boolean =>
      bound.length > 3 && compare(parts.slice(0, 3), bound.slice(0, 3)) === 0;
    return (parseRange(range) ?? []).some(
      (terms) => terms.every(holds) && (parts.length === 3 || terms.some(invites)),
    );
  }

  toString(): string {
    return this.version;
  }
}

import { brand } from './brand.ts';

type Identifier = string | number;
/** Major, minor and patch, followed by any pre-release identifiers. */
type Parts = Identifier[];

/** A version that may be partial, such as `1.x`. `numbers` stops at the first wildcard. */
interface Parsed {
  numbers: number[];
  prerelease: Parts;
  build: string[];
}

/** One term of a range, such as `^1.2`. */
type Term = [operator: string, bound: Parsed];

const VERSION_PATTERN =
  /^[v=]?(0|[1-9]\d*|[x*])(?:\.(0|[1-9]\d*|[x*])(?:\.(0|[1-9]\d*|[x*])(?:-([\w.-]+))?)?)?(?:\+([\w.-]+))?$/i;

function parse(text: string): Parsed | undefined {
  const match = VERSION_PATTERN.exec(text);
  if (!match) return undefined;
  const all = match.slice(1, 4).map(Number);
  const numbers = all.slice(0, [...all, NaN].findIndex(Number.isNaN));
  const tags = numbers.length === 3 ? (match[4]?.split('.') ?? []) : [];
  return {
    numbers,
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

function holds(parts: Parts, [operator, { numbers, prerelease }]: Term): boolean {
  const { length } = numbers;
  /** Compares only the first few numbers. */
  const compareFirst = (count: number): number => compare(parts.slice(0, count), numbers.slice(0, count));
  const reaches = (start: number[]): boolean => {
    const lowest = [...[...start, 0, 0, 0].slice(0, 3), ...prerelease];
    // As in npm, 0.0.0 is no lower bound, not even for its own pre-releases.
    return lowest.join() === '0,0,0' || compare(parts, lowest) >= 0;
  };
  const order = length < 3 ? compareFirst(length) : compare(parts, [...numbers, ...prerelease]);

  // A caret fixes the numbers up to the first that is not zero, and a tilde the first two.
  if (operator === '^') return reaches(numbers) && !compareFirst(numbers.findIndex(Boolean) + 1 || length);
  if (operator[0] === '~') return reaches(numbers) && !compareFirst(Math.min(length, 2));
  if (operator === '>=') return reaches(numbers);
  if (operator === '<=') return order <= 0;
  if (operator === '<') return order < 0;
  if (operator !== '>') return !order && reaches(numbers);
  // `>1.2` means `>=1.3.0`, which leaves out the pre-releases of that version.
  return (
    order > 0 &&
    (length === 3 || reaches(numbers.map((number, at) => (at === length - 1 ? number + 1 : number))))
  );
}

/** True for a term such as `*` or `>=0`, which takes both the lowest version and the highest. */
function isBoundless(term: Term): boolean {
  return !term[1].prerelease.length && holds([0, 0, 0, 0], term) && holds([Infinity], term);
}

/** Reads a range as alternatives, each a list of terms that must all hold. */
function parseRange(range: string): Term[][] | undefined {
  const alternatives = range.split('||').map((alternative) =>
    alternative
      .trim()
      .replace(/^(\S+)\s+-\s+(\S+)$/, '>=$1 <=$2')
      .replace(/([<>=~^])\s+/g, '$1')
      .split(/\s+/)
      .map((term) => {
        const [, operator, text = ''] = /^(\^|~>?|[<>]=?|=|)(.*)$/.exec(term || '*') ?? [];
        return [operator, parse(text)] as Term;
      }),
  );
  return alternatives.flat().every(([, bound]) => bound) ? alternatives : undefined;
}

export function isVersionRange(range: string): boolean {
  return parseRange(range) !== undefined;
}

/** A version as semver.org defines it, with npm's reading of ranges. */
export class SemanticVersion {
  static {
    brand(this, 'SemanticVersion');
  }
  declare readonly major: number;
  declare readonly minor: number;
  declare readonly patch: number;
  declare readonly prerelease: readonly Identifier[];
  declare readonly build: readonly string[];
  declare readonly version: string;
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
    const alternatives = parseRange(range) ?? [];
    const matching = alternatives.filter((terms) => terms.every((term) => holds(parts, term)));
    if (parts.length === 3) return matching.length > 0;
    // As in npm, an alternative with no bounds stands for the whole range, and takes no pre-release.
    if (alternatives.some((terms) => terms.every(isBoundless))) return false;
    // A pre-release counts only where the range names a pre-release of the same version.
    return matching
      .flat()
      .some(([, { numbers, prerelease }]) => prerelease.length > 0 && !compare(parts.slice(0, 3), numbers));
  }

  toString(): string {
    return this.version;
  }
}

const EXPECTED = {
  value: 'a value',
  key: 'a name in double quotes',
  colon: '":"',
  next: '"," or a closing bracket',
  end: 'the end of the file',
};

// A string, a number, a literal, or else any one character.
const TOKEN =
  // oxlint-disable-next-line no-control-regex -- JSON forbids control characters in strings
  /[ \t\r\n]*(("[^"\\\0-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\0-\x1f]*)*")|(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)|[^]|$)/uy;

function hintFor(token: string): string {
  if (token === '"') return ' Close the text on the same line, and write a backslash as \\\\.';
  return /['\u2018-\u201e]/.test(token) ? ' Use straight double quotes.' : '';
}

/**
 * Finds the first syntax error or repeated key. `JSON.parse` cannot serve: engines do not all give
 * the place of an error, and each lets the last of two equal keys win in silence.
 */
export function findJsonFault(text: string): { offset: number; problem: string } | undefined {
  const tokens = new RegExp(TOKEN);
  /** The keys so far of each open object, or `null` for an open list. */
  const open: (Set<string> | null)[] = [];
  const afterValue = (): 'next' | 'end' => (open.length > 0 ? 'next' : 'end');
  let expected = 'value' as keyof typeof EXPECTED;

  for (let previous = ''; ; ) {
    const [, token = '', string, scalar] = tokens.exec(text) ?? [];
    const offset = tokens.lastIndex - token.length;
    const keys = open.at(-1);
    const mayClose = expected === 'next' || previous === '{' || previous === '[';

    if (expected === 'end' && token === '') return undefined;
    if (mayClose && token === (keys ? '}' : ']')) {
      open.pop();
      expected = afterValue();
    } else if (expected === 'key' && string && keys) {
      const key: string = string.includes('\\') ? JSON.parse(string) : string.slice(1, -1);
      if (keys.has(key)) return { offset, problem: `the key ${string} appears twice. Keep one.` };
      keys.add(key);
      expected = 'colon';
    } else if (expected === 'colon' && token === ':') {
      expected = 'value';
    } else if (expected === 'next' && token === ',') {
      expected = keys ? 'key' : 'value';
    } else if (expected === 'value' && (token === '{' || token === '[')) {
      open.push(token === '{' ? new Set() : null);
      expected = token === '{' ? 'key' : 'value';
    } else if (expected === 'value' && (string || scalar)) {
      expected = afterValue();
    } else {
      const shown = /^\s$/.test(token)
        ? `the character U+${token.charCodeAt(0).toString(16).padStart(4, '0')}`
        : token.slice(0, 40);
      return {
        offset,
        problem: `expected ${EXPECTED[expected]} but found ${shown || EXPECTED.end}.${hintFor(token)}`,
      };
    }
    previous = token;
  }
}

/** A file as it was read. */
export interface Reading {
  text: string;
  /** The same without its comments and trailing commas. */
  plain: string;
  /** The encoding that it seemed to have, if its bytes do not fit that. */
  brokenEncoding?: string;
}

function placeOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}

/** Says what keeps a file from being JSON, and where. The text follows the file's name in a message. */
export function describeFault({ text, plain, brokenEncoding }: Reading): string | undefined {
  if (brokenEncoding) {
    return `${placeOf(text, text.indexOf('\ufffd'))} is not valid ${brokenEncoding}. Save the file as UTF-8.`;
  }
  if (text.trim() === '') return 'is empty. It should hold JSON.';
  const fault = findJsonFault(plain);
  return fault && `${placeOf(text, fault.offset)}: ${fault.problem}`;
}

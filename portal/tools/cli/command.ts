import type { ParseArgsConfig } from 'node:util';

export interface Terminal {
  cwd: string;
  print: (line: string) => void;
  /** For faults and warnings. */
  warn: (line: string) => void;
}

export interface Command {
  usage: string;
  summary: string;
  /** Lines of help for each option. */
  details: string[];
  options: NonNullable<ParseArgsConfig['options']>;
  /** The least and the most that it takes. */
  positionals: [number, number];
  /** Gives the exit code, if that is not 0. */
  run(positionals: string[], options: Record<string, unknown>, terminal: Terminal): Promise<number | void>;
}

/** The command line is wrong, as opposed to what it names. */
export class UsageError extends Error {
  override name = 'UsageError';
}

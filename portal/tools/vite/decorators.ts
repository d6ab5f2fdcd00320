import { parseSync, Visitor } from 'vite';

/** Spares most files a second parse. The look-behind passes over the tags of doc comments. */
const SUSPECT = /(^|(?<!\*)\s)(@[\w$(]|accessor\s)/;

/** Vite passes standard decorators on as they are written, and no browser runs them. */
export function refuseDecorators(compiled: string, file: string): void {
  if (!/\.[cm]?[jt]sx?$/.test(file) || !SUSPECT.test(compiled)) return;
  let found = false;
  const note = (): void => void (found = true);
  new Visitor({ Decorator: note, AccessorProperty: note }).visit(parseSync(file, compiled).program);
  if (!found) return;
  throw new Error(
    `${file} has decorators or "accessor" fields, which browsers cannot run. To have them compiled, set ` +
      '"experimentalDecorators": true and "useDefineForClassFields": false in tsconfig.json.',
  );
}

import type { BuildFailure, Metafile } from 'esbuild';

export interface Scan {
  isModule: boolean;
  imports: Metafile['outputs'][string]['imports'];
  /** Also true where only another file could tell, after `export *`. */
  mayExport(name: string): boolean;
}

/** Parses one file, without running it. A `fault` says where and why it cannot be parsed. */
export async function scanCode(
  contents: Uint8Array | string,
  loader: 'js' | 'ts' | 'css',
): Promise<Scan | { fault: string }> {
  const { build } = await import('esbuild');
  try {
    const { metafile, outputFiles } = await build({
      stdin: { contents, loader },
      format: 'esm',
      write: false,
      metafile: true,
      logLevel: 'silent',
      tsconfigRaw: {},
    });
    const outputs = Object.values(metafile.outputs);
    return {
      isModule: Object.values(metafile.inputs)[0]?.format === 'esm',
      imports: outputs.flatMap(({ imports }) => imports),
      mayExport: (name) =>
        outputs.some(({ exports }) => exports.includes(name)) ||
        outputFiles.some(({ text }) => /^export \* from /m.test(text)),
    };
  } catch (cause) {
    const [first] = (cause as Partial<BuildFailure>).errors ?? [];
    if (!first) throw cause;
    return { fault: `line ${first.location?.line}: ${first.text}` };
  }
}

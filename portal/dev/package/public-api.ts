import { join } from 'node:path';
import { type Node, SyntaxKind } from 'typescript/ast';
import { API, type Checker, ModuleKind, SymbolFlags, type Symbol as TypeSymbol } from 'typescript/sync';
import { type RequiredMembers, requiredMembersOf } from './required-members.ts';

export interface PublicApi {
  /** The names that each entry point exports. A name that is only a type starts with `type `. */
  entryPoints: Record<string, string[]>;
  /** Each declaration that those names lead to, without comments and without the name of its file. */
  declarations: string[];
  /** Of each type among those declarations. */
  requiredMembers: RequiredMembers;
}

const TOP_LEVEL = new Set([SyntaxKind.SourceFile, SyntaxKind.ModuleBlock]);

/** The symbol that a name stands for, through any imports and re-exports. */
export function resolveAlias(checker: Checker, symbol: TypeSymbol): TypeSymbol {
  return symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

function identifiersIn(node: Node, found: Node[] = []): Node[] {
  if (node.kind === SyntaxKind.Identifier) found.push(node);
  node.forEachChild((child) => void identifiersIn(child, found));
  return found;
}

function textOf(node: Node): string {
  return node
    .getText()
    .replace(/^ *\/\*\*[^]*?\*\/\n|^ *#private;\n/gm, '')
    .replace(/^(export )?(default )?(declare )?/, '')
    .replace(/import\((["'])\..*?\1\)\./g, '');
}

/** Reads the declaration files in `lib` that the `exports` of a `package.json` name. */
export function readPublicApi(lib: string, exports: Record<string, string>): PublicApi {
  const entries = Object.entries(exports)
    .filter(([, file]) => file.endsWith('.js'))
    .map(
      ([name, file]) => [name, join(lib, file.replace('./dist/lib/', '').replace(/js$/, 'd.ts'))] as const,
    );
  const api = new API({ cwd: lib });
  try {
    const files = entries.map(([, file]) => file);
    const program = api.createProgram(files, { module: ModuleKind.NodeNext, strict: true, types: [] });
    const { checker } = program.getProject();
    const reached = new Set<TypeSymbol>();
    const entryPoints: PublicApi['entryPoints'] = {};
    for (const [name, file] of entries) {
      const source = program.getSourceFile(file);
      const module = source && checker.getSymbolAtLocation(source);
      if (!module) throw new Error(`The entry point "${name}" has no declarations at ${file}.`);
      entryPoints[name] = checker
        .getExportsOfModule(module)
        .map((symbol) => {
          const target = resolveAlias(checker, symbol);
          reached.add(target);
          return target.flags & SymbolFlags.Value ? symbol.name : `type ${symbol.name}`;
        })
        .sort();
    }

    const isInLib = ({ path }: { path: string }): boolean => path.toLowerCase().startsWith(lib.toLowerCase());

    // The set grows while it is walked, until it holds every type that a public one mentions.
    const declarations: string[] = [];
    for (const symbol of reached) {
      for (const handle of symbol.declarations) {
        const found = isInLib(handle) ? handle.resolve() : undefined;
        const node = found?.kind === SyntaxKind.VariableDeclaration ? found.parent.parent : found;
        if (!node?.parent || !TOP_LEVEL.has(node.parent.kind)) continue;
        // The first line is there only to sort by, and is cut off below.
        declarations.push(`// ${symbol.name}\n${textOf(node)}`);
        for (const mentioned of checker.getSymbolAtLocation(identifiersIn(node))) {
          if (mentioned) reached.add(resolveAlias(checker, mentioned));
        }
      }
    }

    const isOwn = (symbol: TypeSymbol): boolean => symbol.declarations.every(isInLib);
    const requiredMembers: RequiredMembers = {};
    for (const symbol of reached) {
      const members = isOwn(symbol) && requiredMembersOf(checker, symbol, isOwn);
      if (members) requiredMembers[symbol.name] = members;
    }
    return {
      entryPoints,
      requiredMembers,
      declarations: declarations.sort().map((text) => text.replace(/.*\n/, '')),
    };
  } finally {
    api.close();
  }
}

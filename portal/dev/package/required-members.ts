// Users build some of the package's types themselves: options, manifests, and test doubles of `AppEnv` or of a
// provider. A new required member would break their code, and so would the loss of one that they read.
import { type Checker, SymbolFlags, type Symbol as TypeSymbol, type Type } from 'typescript/sync';

/** By a type's name, its required members. One within an unnamed type has a path, such as `build.version`. */
export type RequiredMembers = Record<string, string[]>;

/** Ends the name of an optional object. It is listed so that a later check can tell it from a new one. */
const OPTIONAL = '?';

type IsOwn = (symbol: TypeSymbol) => boolean;

/** A type with a name is listed under that name, so a path ends at it. */
function isUnnamed(type: Type): boolean {
  return !type.getAliasSymbol() && type.isObjectType() && !!type.getSymbol()?.name.startsWith('__');
}

function membersOf(checker: Checker, type: Type, isOwn: IsOwn): string[] {
  if (type.isUnionType())
    return type.getTypes().flatMap((part) => (isUnnamed(part) ? membersOf(checker, part, isOwn) : []));
  return type
    .getProperties()
    .filter((member) => isOwn(member) && !member.name.includes('#'))
    .flatMap((member) => {
      const name = member.flags & SymbolFlags.Optional ? member.name + OPTIONAL : member.name;
      const value = checker.getTypeOfSymbol(member).getNonNullableType();
      const isObject = isUnnamed(value) && value.getProperties().length > 0;
      if (!isObject) return name.endsWith(OPTIONAL) ? [] : [name];
      return [name, ...membersOf(checker, value, isOwn).map((path) => `${name}.${path}`)];
    });
}

/** What a user must write to have a value of this type. Of a class, that is the abstract members. */
export function requiredMembersOf(checker: Checker, symbol: TypeSymbol, isOwn: IsOwn): string[] | undefined {
  if (!(symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.TypeAlias))) return undefined;
  // A map of events only ties names to types, and nobody has a value of it.
  if (symbol.name.endsWith('EventMap')) return undefined;
  const isAbstract: IsOwn = ({ declarations }) =>
    declarations.some((handle) => /^(protected )?abstract /.test(handle.resolve()?.getText() ?? ''));
  const counts: IsOwn =
    symbol.flags & SymbolFlags.Class ? (member) => isOwn(member) && isAbstract(member) : isOwn;
  return [...new Set(membersOf(checker, checker.getDeclaredTypeOfSymbol(symbol), counts))].sort();
}

/** The changes to released types that would stop a user's code from compiling. */
export function brokenMembers(released: RequiredMembers, present: RequiredMembers): string[] {
  return Object.entries(released).flatMap(([type, before]) => {
    const now = present[type] ?? before;
    // A new optional object may require what it likes, since no released code has one.
    const isInNewOption = (path: string): boolean => {
      const option = path.slice(0, path.lastIndexOf(OPTIONAL) + 1);
      return option !== '' && !before.includes(option);
    };
    const added = now.filter((path) => !before.includes(path) && !isInNewOption(path));
    const lost = before.filter((path) => !now.includes(path));
    return [
      ...added.map((path) => `${type}.${path} is new, and required. Make it optional.`),
      ...lost.map((path) => `${type}.${path} is gone, or has become optional. Keep it required.`),
    ];
  });
}

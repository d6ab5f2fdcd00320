/** A view of `provider` with further members, which win over its own. Its methods keep their private fields. */
export function extend<TProvider extends object, TMore extends object>(
  provider: TProvider,
  more: TMore,
): TProvider & TMore {
  const bound = new WeakMap<object, unknown>();
  return new Proxy(provider, {
    has: (_, name) => name in more || name in provider,
    get(_, name): unknown {
      if (Object.hasOwn(more, name)) return Reflect.get(more, name);
      const member: unknown = Reflect.get(provider, name);
      if (typeof member !== 'function') return member;
      if (!bound.has(member)) bound.set(member, member.bind(provider));
      return bound.get(member);
    },
  }) as TProvider & TMore;
}

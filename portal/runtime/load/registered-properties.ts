const RULE = /@property\s+(--[\w-]+)\s*\{([^}]*)\}/g;

/**
 * Browsers ignore `@property` in a shadow root, and with it the initial values that Tailwind's borders, shadows
 * and transforms rely on. This gives each its value in the lowest layer, and registers nothing in the page.
 */
export function withInitialValues(css: string): string {
  const [inherited, own]: [string[], string[]] = [[], []];
  for (const [, name, body = ''] of css.matchAll(RULE)) {
    const given = /initial-value\s*:([^;]*)/.exec(body)?.[1]?.trim() ?? 'initial';
    // A minifier drops the unit of a length of zero, which `calc()` needs once the type is gone.
    const value = given === '0' && body.includes('<length') ? '0px' : given;
    (/inherits\s*:\s*true/.test(body) ? inherited : own).push(`${name}:${value}`);
  }
  if (inherited.length + own.length === 0) return css;
  return `@layer portico-initial{:host{${inherited.join(';')}}:host,*,::before,::after,::backdrop{${own.join(';')}}}${css}`;
}

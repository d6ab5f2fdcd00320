/** As many as Chromium records. That covers the portal's wrappers, other scripts', and the code that called them. */
const NEAREST_FRAMES = 10;

/** The script of each frame on the stack, starting with this function's own. */
export function nearestScripts(): string[] {
  return (new Error().stack?.match(/https?:\/\/\S+?(?=:\d+:\d+)/g) ?? []).slice(0, NEAREST_FRAMES);
}

/**
 * The scripts that have wrapped the page's callbacks, as Zone.js and error monitors do. They are on the stack of
 * everybody's code. They show themselves here by standing between `addEventListener` and a getter that it reads.
 */
export function wrappingScripts(): string[] {
  let scripts: string[] = [];
  new EventTarget().addEventListener('probe', null, {
    get capture(): boolean {
      scripts = nearestScripts();
      return false;
    },
  });
  const [own, _getter, ...beyond] = scripts;
  return beyond.slice(0, beyond.indexOf(own as string));
}

// Every app here has the same three pages, whatever its router: a list, an item with a form, and a long guide.
// Each is served under several keys, at bundles/<appKey>/index.js in the portal's folder.
const [folder, file] = new URL(import.meta.url).pathname.split('/bundles/');
export const [appKey] = file.split('/');
export const BASENAME = `${folder}/apps/${appKey}`;

/** What the tests read and drive, by the app's key. */
export const probe = ((globalThis.probes ??= {})[appKey] = {
  loads: [],
  hold: undefined,
  navigate: undefined,
});

/** Stands for a request, which a test can hold up. */
export async function load(what: string) {
  probe.loads.push(what);
  await (probe.hold ?? new Promise((resolve) => setTimeout(resolve)));
  return what;
}

export const contextIdOf = ({ context }) => context.currentContext?.id ?? 'none';

/** Makes the item's form count as unsaved edits. */
export function guardForm({ navigation }, root: ParentNode) {
  navigation.addGuard({ isDirty: () => !!root.querySelector<HTMLInputElement>('[name=remark]')?.value });
}

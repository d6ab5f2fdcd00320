import { ContextSearch } from './context-search.ts';

/** Only the shell's build downloads it apart. On a host page it comes with the picker. */
export async function loadSearch(): Promise<{ ContextSearch: typeof ContextSearch }> {
  return { ContextSearch };
}

// Only the shell's build downloads the search apart. On a host page it comes with the picker.
import { appOptions, ContextSearch, OptionList } from './search-part.ts';

export interface SearchCode {
  ContextSearch: typeof ContextSearch;
  OptionList: typeof OptionList;
}

export interface PaletteCode extends SearchCode {
  appOptions: typeof appOptions;
}

export async function loadSearch(): Promise<SearchCode> {
  return { ContextSearch, OptionList };
}

/** A function of its own, so that a host page, which has no palette, gets none of its code. */
export async function loadPaletteSearch(): Promise<PaletteCode> {
  return { ContextSearch, OptionList, appOptions };
}

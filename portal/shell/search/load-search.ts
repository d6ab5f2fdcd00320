import { ContextSearch, OptionList } from './search-part.ts';

/** Only the shell's build downloads it apart. On a host page it comes with the picker. */
export async function loadSearch(): Promise<{
  ContextSearch: typeof ContextSearch;
  OptionList: typeof OptionList;
}> {
  return { ContextSearch, OptionList };
}

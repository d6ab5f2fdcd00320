// What a search needs beyond its field.
export { appOptions } from '../palette/app-options.ts';
export { ContextSearch } from './context-search.ts';
export { OptionList } from './option-list.ts';

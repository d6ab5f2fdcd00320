// What a search needs beyond its field.
export { ContextSearch } from './context-search.ts';
export { OptionList } from './option-list.ts';

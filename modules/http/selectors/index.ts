export type { BlobResult, ResponseSelector, ServerSentEvent, SseSelectorOptions } from '../types.ts';
export { blobSelector } from './blob-selector.ts';
export { jsonSelector } from './json-selector.ts';
export { createSseSelector } from './sse-selector.ts';

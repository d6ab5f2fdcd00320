export type { FrameAccount, FrameContextItem, FramePortico, JoinOptions } from './api.ts';
export { join } from './join.ts';

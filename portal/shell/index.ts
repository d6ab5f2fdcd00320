import { define } from '../runtime/dom/dom.ts';
import { defineRuntimeElements } from '../runtime/elements.ts';
import { ContextPicker } from './context-picker/context-picker.ts';
import { PorticoPortal } from './portal.ts';

export { openInspector } from '../inspector/open.ts';
export { bindContextToLocation, type ContextLocationOptions } from './context-location/context-location.ts';
export { bindPage, type PageOptions } from './page/page.ts';
export * from '../runtime/index.ts';
export { ContextPicker, PorticoPortal };

defineRuntimeElements();
define('portico-context-picker', ContextPicker);
define('portico-portal', PorticoPortal);

// frame.js, the classic script. It stays small and ASCII, since it holds up the page, whose encoding applies to it.
import { join } from './join.ts';

const script = document.currentScript as HTMLScriptElement | null;
if (!script?.src) {
  throw new Error(
    'Portico: load frame.js with a plain tag, <script src=".../frame.js">, or import "portico-runtime/frame".',
  );
}

const portico = join({ allow: [new URL(script.src).origin, script.dataset.allow ?? ''] });
// A page that also has the script tag keeps that one's global.
if (!window.portico?.setTokenProvider) Object.assign(window, { portico });

/** Slips in a page's markup that would otherwise leave an empty space, and no word of why. */
const SLIPS: [selector: string, advice: string][] = [
  [
    'portico-app:not([app], [src]):is([name], [key], [app-key], [appkey])',
    'names no app. Write its key as app="…".',
  ],
  [
    ':is(portico-app, portico-context-picker):has(> :is(portico-app, portico-context-picker):not([slot]))',
    'hides what follows it. HTML ignores "/>", so give it an end tag.',
  ],
];

export function warnOfSlips(): void {
  for (const [selector, advice] of SLIPS) {
    for (const element of document.querySelectorAll(selector)) {
      console.warn(`Portico: this <${element.localName}> ${advice}`, element);
    }
  }
}

import { messageOf } from '../../../modules/support/message-of.ts';
import { needsReload } from '../../../modules/support/retry.ts';
import { build } from './dom.ts';

export type Action = [label: string, run: () => unknown];

/** A message with buttons. If an action fails, the reason takes the message's place. */
export function notice(kind: string, message: string, ...actions: Action[]): HTMLElement {
  const text = build('p', {}, message);
  const buttons = actions.map(([label, run]) => {
    const button = build('button', { type: 'button', part: 'button' }, label);
    const act = async (): Promise<unknown> => run();
    button.addEventListener('click', () => {
      act().catch((error: unknown) => text.replaceChildren(messageOf(error)));
    });
    return button;
  });
  return build(
    'div',
    { part: `notice ${kind}`, role: kind === 'error' ? 'alert' : 'status' },
    text,
    ...buttons,
  );
}

/** An error with the one button that can help. */
export function failureNotice(error: unknown, retry: () => unknown): HTMLElement {
  const action: Action = needsReload(error) ? ['Reload page', () => location.reload()] : ['Try again', retry];
  return notice('error', messageOf(error), action);
}

/** Shows only if what it tells of lasts for a moment. */
export function patient(element: HTMLElement): HTMLElement {
  element.className = 'patient';
  return element;
}

// On Back, a browser puts back what the user had typed in a form. It knows nothing of the portal's entries, so this does.
import type { Link } from './link.ts';

/** Well within the limit of a message, in which this is quoted once more. */
const MOST_CHARACTERS = 40_000;

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
type Value = string | boolean | string[];
/** `index` is among the controls of that name. */
type Field = [name: string, index: number, value: Value];

/** Only a server's forms, since a script that renders a field also holds its value. */
const KEPT = 'form:is([method], [action]) :is(input, select, textarea)[name]';
const PRIVATE =
  '[type=password], [type=file], [autocomplete=off], [autocomplete=off] *, [autocomplete*=password], [autocomplete*=cc-]';

const isBox = (control: Control): control is HTMLInputElement => /^(checkbox|radio)$/.test(control.type);

function read(control: Control): Value {
  if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map(({ value }) => value);
  return isBox(control) ? control.checked : control.value;
}

function write(control: Control, value: Value): void {
  if (control instanceof HTMLSelectElement) {
    for (const option of control.options) option.selected = [value].flat().includes(option.value);
  } else if (isBox(control)) control.checked = value === true;
  else control.value = String(value);
}

const isKept = (node: unknown): node is Control =>
  node instanceof Element && node.matches(KEPT) && !node.matches(PRIVATE);

/** The fields that the user has edited. The portal holds them, in memory, for as long as the app is mounted. */
export class Fields {
  readonly #link: Link;
  readonly #edited = new Set<Control>();

  constructor(link: Link) {
    this.#link = link;
    addEventListener('input', ({ target }) => isKept(target) && this.#edited.add(target), true);
  }

  save(): void {
    const fields = [...this.#edited]
      .filter((control) => control.isConnected && isKept(control))
      .map((control): Field => {
        const index = [...document.getElementsByName(control.name)].indexOf(control);
        return [control.name, index, read(control)];
      });
    const text = JSON.stringify(fields);
    this.#link.send({ type: 'fields', fields: text.length > MOST_CHARACTERS ? '[]' : text });
  }

  restore(text: string): void {
    if (document.readyState === 'loading')
      return addEventListener('DOMContentLoaded', () => this.restore(text));
    for (const [name, index, value] of JSON.parse(text) as Field[]) {
      const control = document.getElementsByName(name)[index];
      if (!isKept(control) || this.#edited.has(control)) continue;
      write(control, value);
      this.#edited.add(control);
    }
  }
}

import { type ChildPart, noChange } from 'lit';
import { Directive, directive } from 'lit/directive.js';
import {
  getCommittedValue,
  insertPart,
  removePart,
  setChildPartValue,
  setCommittedValue,
} from 'lit/directive-helpers.js';

type Row = [key: unknown, content: unknown];

class KeyedList extends Directive {
  #keys?: unknown[];

  render(rows: Row[]): unknown {
    return rows.map(([, content]) => content);
  }

  override update(list: ChildPart, [rows]: [Row[]]): unknown {
    const oldKeys = this.#keys;
    const keys = (this.#keys = rows.map(([key]) => key));
    if (!oldKeys) return this.render(rows);

    const oldParts = getCommittedValue(list) as ChildPart[];
    const byKey = new Map(oldParts.map((part, index) => [oldKeys[index], part]));
    const unused = new Set(oldParts);
    // If a key repeats, only its first row keeps its elements.
    const parts = keys.map((key) =>
      unused.delete(byKey.get(key) as ChildPart) ? byKey.get(key) : undefined,
    );
    for (const part of unused) {
      removePart(part);
      (part.endNode as ChildNode).remove();
    }
    let next: ChildPart | undefined;
    for (let index = rows.length - 1; index >= 0; index--) {
      // This leaves a row alone that is in its place, so that it keeps the focus.
      next = parts[index] = setChildPartValue(insertPart(list, next, parts[index]), rows[index]?.[1]);
    }
    setCommittedValue(list, parts);
    return noChange;
  }
}

/** Renders rows that keep their elements by key. Lit's `repeat` would leave a comment for each row that has gone. */
export const keyedList = directive(KeyedList);

import { html, LitElement } from 'lit';
import { QueryController } from '../../../portal/authoring/controllers/query-controller.ts';
import { check } from '../check.ts';
import { Query } from './support/portico.ts';
import { nextTask, timeEach } from './support/timing.ts';

/** Shows the value of a query, as a row of a long list would. */
class Reader extends LitElement {
  query?: Query<number, { id: number }>;
  shown?: number;
  readonly #controller = new QueryController(
    this,
    () => this.query,
    () => ({ id: 7 }),
    { refetchOnFocus: true },
  );

  override render() {
    this.shown = this.#controller.value;
    return html`<p>${this.shown}</p>`;
  }
}

customElements.define('bench-reader', Reader);

/** Mounts `count` elements on one key, and takes them through an answer, a write, an invalidation and unmounting. */
async function lifetime(count: number) {
  let fetches = 0;
  let answer = (_value: number) => {};
  const fn = () => {
    fetches++;
    return new Promise<number>((resolve) => (answer = resolve));
  };
  const query = new Query<number, { id: number }>({ client: { fn } });
  const list = document.body.appendChild(document.createElement('div'));
  list.hidden = true;
  const readers = Array.from({ length: count }, () => Object.assign(new Reader(), { query }));
  const allShow = async (value?: number) => {
    await nextTask();
    check(`Elements that show ${value}`, readers.filter(({ shown }) => shown === value).length, count);
  };

  for (const reader of readers) list.append(reader);
  await allShow(undefined);
  answer(1);
  await allShow(1);
  query.mutate({ id: 7 }, { value: 2 });
  await allShow(2);
  query.invalidate();
  answer(3);
  await allShow(3);
  list.remove();
  await nextTask();
  query.invalidate();
  check('Fetches', fetches, 2);
}

/** Both sizes go through as many controllers in all, so that each pays its share of garbage collection. */
export async function portico(count: number) {
  await timeEach(10, () => lifetime(500));
  return { value: await timeEach(20_000 / count, () => lifetime(count)) };
}

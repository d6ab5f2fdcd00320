import { LitElement } from 'lit';
import { idle } from '../../../modules/navigation/tree.fixture.ts';

/** An element that renders whatever `view` gives, and remembers each text that it has shown. */
export class Host extends LitElement {
  modules?: unknown;
  view: () => unknown = () => '';
  readonly shown: string[] = [];

  override render(): string {
    const text = String(this.view());
    if (text !== this.shown.at(-1)) this.shown.push(text);
    return text;
  }

  async text(): Promise<string | undefined> {
    await idle();
    return this.shown.at(-1);
  }
}

customElements.define('test-host', Host);

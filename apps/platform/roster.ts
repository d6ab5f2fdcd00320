import type { Module } from 'portico-runtime/module';

export interface Duty {
  role: string;
  phone: string;
}

/** A company's own module. Every app inherits this one provider, so the service is asked once for them all. */
export class Roster {
  readonly #load: () => Promise<Duty>;
  #duty?: Promise<Duty>;

  constructor(load: () => Promise<Duty>) {
    this.#load = load;
  }

  /** Whom the signed-in account should call. It is fetched on first use, so the portal's start does not wait for it. */
  onCall(): Promise<Duty> {
    return (this.#duty ??= this.#load().catch((error: unknown) => {
      this.forget();
      throw error;
    }));
  }

  forget(): void {
    this.#duty = undefined;
  }
}

export const rosterModule: Module<'roster', Roster> = {
  name: 'roster',
  version: '1.0.0',
  async initialize({ requireInstance }) {
    const discovery = await requireInstance('serviceDiscovery');
    return new Roster(async () => {
      const client = await discovery.createClient('roster');
      return client.json<Duty>('/on-call', { timeout: 30_000 });
    });
  },
  onAccountChange: ({ instance }) => instance.forget(),
};

declare module 'portico-runtime/module' {
  interface Modules {
    roster: typeof rosterModule;
  }
}

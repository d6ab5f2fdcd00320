import { html, type LitElement, nothing, type TemplateResult } from 'lit';
import { updateOverrideBadge } from '../../runtime/overrides/override-badge.ts';
import { type Override, readOverrides, writeOverride } from '../../runtime/overrides/stored-overrides.ts';
import { parseAddress } from '../overrides/address.ts';
import { findManifest, mayRestartApp, restartApp } from '../overrides/apps.ts';
import { redactError, redactUrl } from '../record/redact.ts';
import type { Roster } from '../record/roster.ts';
import { overriddenTag } from './parts.ts';
import type { ServicesView } from './services.ts';

type Kind = Override['kind'];
type Fields = Partial<Record<'key' | 'address' | 'scopes', string>>;

const TURNED_OFF = html`
  <p class="note">
    Overrides are off here, and any that this tab has stored are ignored. To turn them on, put
    <code>"allowOverrides": true</code> in the portal's config. Leave them off in production.
  </p>`;

const addressField = (label: string, example: string): TemplateResult => html`
  <label class="grow">${label}
    <input name="address" required inputmode="url" autocapitalize="off" spellcheck="false" placeholder=${example}>
  </label>`;

const options = (keys: string[]): TemplateResult[] => keys.map((key) => html`<option>${key}</option>`);

/** The forms that set overrides, each with those of its kind that are in force. */
export class OverridesView {
  readonly #host: LitElement;
  readonly #roster: Roster;
  readonly #services: ServicesView;
  readonly #outcomes: Partial<Record<Kind, { text: string; failed?: boolean }>> = {};

  constructor(host: LitElement, roster: Roster, services: ServicesView) {
    this.#host = host;
    this.#roster = roster;
    this.#services = services;
  }

  render(): TemplateResult {
    const { app, serviceDiscovery } = this.#roster.root;
    const forServices = serviceDiscovery.config.allowOverrides;
    if (!app.allowOverrides && !forServices) return TURNED_OFF;
    return html`
      <div class="cards">
        ${app.allowOverrides ? this.#renderApps() : nothing} ${forServices ? this.#renderServices() : nothing}
      </div>`;
  }

  #renderApps(): TemplateResult {
    const onSubmit = this.#submitter('app', async ({ key, address = '' }) => {
      const { url, appKey } = await findManifest(address);
      return { kind: 'app', key: key || appKey, url };
    });
    return html`
      <form aria-labelledby="apps" @submit=${onSubmit}>
        <h2 id="apps">Run a local app</h2>
        <p class="muted">Start <code>portico dev</code> and paste its address. It lasts for this tab.</p>
        <div class="fields">
          ${addressField('Server or manifest', 'http://localhost:5173')}
          <label>In place of
            <select name="key">
              <option value="">The app it names</option>
              ${options(this.#roster.root.app.manifests.map(({ appKey }) => appKey))}
            </select>
          </label>
          <button class="button primary">Override app</button>
        </div>
        ${this.#renderInForce('app')}
      </form>`;
  }

  #renderServices(): TemplateResult {
    const keys = this.#services.services?.map(({ key }) => key) ?? [];
    const onSubmit = this.#submitter('service', ({ key = '', address = '', scopes }) => ({
      kind: 'service',
      key,
      url: parseAddress(address).href,
      scopes: scopes?.match(/[^\s,]+/g) ?? undefined,
    }));
    const fields = html`
      <p class="muted">Its tokens go to the new address too. It lasts for this tab.</p>
      <div class="fields">
        <label>Service <select name="key">${options(keys)}</select></label>
        ${addressField('New address', 'http://localhost:3000')}
        <label class="grow">Scopes <input name="scopes" spellcheck="false" placeholder="Unchanged"></label>
        <button class="button primary">Override service</button>
      </div>`;
    return html`
      <form aria-labelledby="services" @submit=${onSubmit}>
        <h2 id="services">Point a service elsewhere</h2>
        ${keys.length > 0 ? fields : html`<p class="muted">No services have been discovered.</p>`}
        ${this.#renderInForce('service')}
      </form>`;
  }

  #renderInForce(kind: Kind): TemplateResult {
    const outcome = this.#outcomes[kind];
    const items = readOverrides(this.#roster.root)
      .filter((override) => override.kind === kind)
      .map((override) => {
        const { key, url, scopes } = override;
        const restart = html`
          <button type="button" class="button" aria-label="Restart ${key}" title="Run its latest build"
            @click=${() => this.#restart(override)}>Restart</button>`;
        return html`
          <li>
            <p><b>${key}</b> ${overriddenTag(true)} <span class="code">${url && redactUrl(url)} ${scopes?.join(' ')}</span></p>
            ${kind === 'app' ? restart : nothing}
            <button type="button" class="button" aria-label="Remove the override of ${key}"
              @click=${(event: Event) => this.#remove(event, override)}>Remove</button>
          </li>`;
      });
    return html`
      <p role="status" class=${outcome?.failed ? 'bad' : 'muted'}>${outcome?.text}</p>
      <ul ?hidden=${items.length === 0}>${items}</ul>`;
  }

  #submitter(kind: Kind, read: (fields: Fields) => Override | Promise<Override>): (event: Event) => void {
    return (event) => {
      event.preventDefault();
      const fields = Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Fields;
      void this.#change(kind, () => read(fields));
    };
  }

  /** The server is asked first, so that an app whose server has stopped keeps running. */
  #restart(override: Override): void {
    void this.#change('app', async () => {
      await findManifest(new URL(override.url ?? '', document.baseURI).href);
      return override;
    });
  }

  /** The clicked button is about to be removed, so the focus moves to the tab's panel first. */
  #remove({ target }: Event, { kind, key }: Override): void {
    (target as HTMLElement).closest<HTMLElement>('[role=tabpanel]')?.focus();
    void this.#change(kind, () => ({ kind, key }));
  }

  async #change(kind: Kind, read: () => Override | Promise<Override>): Promise<void> {
    this.#report(kind, 'Checking…');
    try {
      const override = await read();
      if (kind === 'app' && !(await mayRestartApp(override.key))) {
        return this.#report(kind, `Nothing was changed, since ${override.key} has unsaved changes.`);
      }
      writeOverride(override);
      updateOverrideBadge(this.#roster.root);
      this.#report(kind, await this.#putInForce(override));
    } catch (error) {
      this.#report(kind, redactError(error), true);
    }
  }

  async #putInForce({ kind, key, url }: Override): Promise<string> {
    if (kind === 'service') {
      await this.#services.load();
      return `The next call to ${key} goes to ${url ? 'the new' : 'its usual'} address.`;
    }
    // This has the launcher look for apps that only an override gives. A failure is reported as the feed's.
    this.#roster.root.app.refresh().catch(() => {});
    const source = url ? 'this server' : 'the feed';
    if (await restartApp(key, this.#roster)) return `${key} now comes from ${source}.`;
    return `An earlier ${key} is still running. Reload the page to get it from ${source}.`;
  }

  #report(kind: Kind, text: string, failed = false): void {
    this.#outcomes[kind] = { text, failed };
    this.#host.requestUpdate();
  }
}

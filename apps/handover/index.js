// An app with no library and no build step: this file can be served as it is.

const styles = new CSSStyleSheet();
styles.replaceSync(`
  h1, h2 { margin: 0; font-size: 1.6em; line-height: 1.25; letter-spacing: -0.015em; }
  p { margin: 0; overflow-wrap: anywhere; }
  .project, small, [role=status] { color: var(--portico-text-muted); }
  [role=alert]:not(:empty) { margin-top: 16px; color: var(--portico-danger); }
  section { margin-top: 20px; overflow: hidden; background: var(--portico-surface);
    border: 1px solid var(--portico-border); border-radius: var(--portico-radius); }
  [role=status] { padding: 64px 20px; text-align: center; }
  [role=status]:has(+ div label) { padding: 14px 20px; text-align: start; font-weight: 600;
    color: var(--portico-text); border-bottom: 4px solid;
    border-image: linear-gradient(90deg, var(--portico-accent) var(--done), var(--portico-border) 0) 1; }
  label { display: flex; align-items: center; gap: 16px; padding: 12px 20px; cursor: pointer; }
  label + label { border-top: 1px solid var(--portico-border); }
  label:hover { background: var(--portico-surface-hover); }
  small { display: block; font-size: 0.9em; }
  input { flex: none; width: 20px; height: 20px; margin: 0; accent-color: var(--portico-accent); }
  button { margin-left: 8px; font: inherit; }
`);

/** Children that are strings become text, never markup. */
function create(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** A project's handover checklist. The runtime sets `modules` and `env` before the element connects. */
export default class Handover extends HTMLElement {
  static configure(configurator) {
    configurator.configureContext((builder) => builder.setContextType(['project']));
    configurator.useFrameworkServiceClient('handover');
  }

  #project = create('p', { className: 'project' });
  #alert = create('p', { role: 'alert' });
  #status = create('p', { role: 'status' });
  #steps = create('div', { role: 'group', ariaLabel: 'Steps' });
  /** The project on show. Answers that come for an earlier one are dropped. */
  #shown;
  /** How many ticks have yet to reach the service. */
  #unsaved = 0;

  connectedCallback() {
    if (this.shadowRoot) return;
    const heading = create(this.env.basename === '/' ? 'h2' : 'h1', {}, 'Handover');
    const root = this.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [styles];
    root.append(heading, this.#project, this.#alert, create('section', {}, this.#status, this.#steps));

    // Nothing to undo later: what an app obtains through its modules ends when it unmounts.
    const { context, navigation } = this.modules;
    // So do its requests, and the user is asked before that costs them a tick.
    navigation.addGuard({ isDirty: () => this.#unsaved > 0 });
    const follow = () => {
      const settled = context.status === 'synced' || context.status === 'local';
      const project = settled ? context.currentContext : null;
      if (project !== this.#shown || !project) void this.#show(project);
    };
    context.currentContext$.subscribe(follow);
    context.status$.subscribe(follow);
  }

  async #show(project) {
    this.#shown = project;
    this.#project.textContent = project ? `${project.title} · Fictional data` : '';
    const loading = project || this.modules.context.status === 'resolving';
    this.#status.textContent = loading ? 'Loading the checklist…' : 'Choose a project to see its checklist.';
    this.#alert.replaceChildren();
    this.#steps.replaceChildren();
    if (!project) return;
    try {
      const steps = await this.#request(project, '');
      if (project !== this.#shown) return;
      this.#steps.replaceChildren(...steps.map((step) => this.#renderStep(project, step)));
      this.#count();
    } catch (error) {
      if (project !== this.#shown) return;
      this.#status.textContent = 'The checklist could not be loaded.';
      const retry = create('button', { onclick: () => this.#show(project) }, 'Try again');
      this.#alert.replaceChildren(error.data?.message ?? error.message, retry);
    }
  }

  #renderStep(project, step) {
    const box = create('input', { type: 'checkbox', checked: step.done });
    // One request at a time, so that the last click is also the last to reach the service.
    let saving = Promise.resolve();
    box.onchange = () => {
      this.#unsaved++;
      this.#alert.replaceChildren();
      this.#count();
      saving = saving.then(async () => {
        await this.#save(project, step, box);
        this.#unsaved--;
        if (this.#steps.children.length > 0) this.#count();
      });
    };
    return create('label', {}, box, create('span', {}, step.title, create('small', {}, step.detail)));
  }

  async #save(project, step, box) {
    try {
      const body = { done: box.checked };
      Object.assign(step, await this.#request(project, `/${step.id}`, { method: 'PATCH', body }));
    } catch (error) {
      box.checked = step.done;
      const where = box.isConnected ? '' : ` in ${project.title}`;
      this.#alert.textContent = `“${step.title}”${where} was not saved. ${error.data?.message ?? error.message}`;
    }
  }

  #count() {
    const [done, all] = [this.#steps.querySelectorAll(':checked').length, this.#steps.children.length];
    const progress = done === all ? 'Ready to hand over' : `${done} of ${all} steps done`;
    this.#status.textContent = this.#unsaved > 0 ? `${progress} · Saving…` : progress;
    this.#status.style.setProperty('--done', `${(done / all) * 100}%`);
  }

  #request(project, path, init) {
    const client = this.modules.http.createClient('handover');
    return client.json(`/projects/${encodeURIComponent(project.id)}/steps${path}`, init);
  }
}

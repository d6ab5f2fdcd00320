import './style.css';

export default class extends HTMLElement {
  connectedCallback() {
    const root = this.env.config.environment.shadowRoot ? this.attachShadow({ mode: 'open' }) : this;
    root.innerHTML = '<p class="own">Own text</p>';
  }
}

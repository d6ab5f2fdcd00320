import { renderApp } from './entry.js';

renderApp(document.getElementById('root'));

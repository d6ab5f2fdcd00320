import 'bootstrap/dist/css/bootstrap.min.css';
import 'bootstrap-icons/font/bootstrap-icons.css';
import 'bootstrap';
import markup from './page.html?raw';

export function renderApp(element) {
  element.innerHTML = markup;
}

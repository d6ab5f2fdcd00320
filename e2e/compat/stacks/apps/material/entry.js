import '@material/web/button/filled-button.js';

export function renderApp(element) {
  element.innerHTML = '<div data-testid="app"><md-filled-button>Count 0</md-filled-button></div>';
  const button = element.querySelector('md-filled-button');
  let count = 0;
  button.addEventListener('click', async () => {
    button.textContent = `Count ${++count}`;
    if (count > 1) return;
    await import('./lazy.js');
    button.insertAdjacentHTML('afterend', '<md-checkbox aria-label="Urgent"></md-checkbox>');
  });
}

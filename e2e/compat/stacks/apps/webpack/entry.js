import './style.css';

export async function mount({ domElement }) {
  domElement.innerHTML = '<div data-testid="app"><button>Count 0</button></div>';
  const button = domElement.querySelector('button');
  let count = 0;
  button.addEventListener('click', () => {
    button.textContent = `Count ${++count}`;
    if (count === 1)
      void import('./lazy.css').then(() =>
        button.insertAdjacentHTML('afterend', '<p class="panel">Later</p>'),
      );
  });
}

export async function unmount({ domElement }) {
  domElement.replaceChildren();
}

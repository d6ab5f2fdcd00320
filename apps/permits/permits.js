// All that Permits does with the portal, through the global that frame.js adds. Its pages work without it.
const { portico } = window;
const elsewhere = document.querySelector('#elsewhere');
const form = document.querySelector('#permit');
const saved = document.querySelector('#saved');

function showTheme() {
  document.documentElement.style.colorScheme = portico.theme ?? '';
}

/** A link may lead to a permit of another facility than the user's. */
function showContext() {
  if (!elsewhere) return;
  const { context } = portico;
  elsewhere.hidden = !context || context.id === elsewhere.dataset.facility;
  elsewhere.querySelector('strong').textContent = context?.title ?? '';
}

function notify(level, title) {
  return portico.dispatchEvent('onNotification', { level, title });
}

form?.addEventListener('input', () => portico.setDirty(true));
form?.addEventListener('reset', () => portico.setDirty(false));
document.addEventListener('portico-discard', () => form?.reset());
form?.addEventListener('submit', () => portico.setDirty(false));
elsewhere?.querySelector('button').addEventListener('click', () => {
  portico.setContext(elsewhere.dataset.facility).catch(() => notify('info', 'The facility was not changed'));
});
document.addEventListener('portico-change', showTheme);
document.addEventListener('portico-context', showContext);

if (await portico.joined) {
  showTheme();
  showContext();
  if (saved) await notify('success', saved.textContent);
}

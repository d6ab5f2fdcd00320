// A host page needs no imports to talk to its apps: `portico` and DOM events are enough.

const byId = (id) => document.getElementById(id);

function log(text) {
  byId('entries').prepend(Object.assign(document.createElement('p'), { textContent: text }));
  byId('entries').children[8]?.remove();
}

// Read the context: once, since it may have been set before this script ran, and then on each change.
function showContext() {
  byId('current').textContent = portico.context?.title ?? 'no project';
}
showContext();
document.addEventListener('portico-context', showContext);

// Set the context.
for (const button of byId('pinned').querySelectorAll('button')) {
  button.addEventListener('click', () =>
    portico.setContext(button.value).catch((error) => log(error.message)),
  );
}

// Pass props to a running app.
byId('months').addEventListener('change', ({ target }) => {
  byId('project').props = { months: Number(target.value) };
});

// Hear an app's events, and veto a cancelable one.
document.addEventListener('portico:onNotification', ({ detail }) => log(detail.title));
document.addEventListener('portico:onWorkOrderSave', (event) => {
  if (!byId('freeze').checked) return;
  event.preventDefault();
  log(`The freeze held back a change to ${event.detail.order.id}`);
});

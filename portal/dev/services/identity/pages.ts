import type { ErrorOut, KoaContextWithOIDC } from 'oidc-provider';
import { escapeHtml } from '../http/escape-html.ts';
import { DEMO_ACCOUNTS, type DemoAccount } from './accounts.ts';
import { CLIENT_ID, MOUNT_PATH } from './registration.ts';

type Reply = Pick<KoaContextWithOIDC, 'type' | 'body' | 'set'>;

function show(reply: Reply, title: string, content: string): void {
  reply.type = 'html';
  reply.set('Cache-Control', 'no-store');
  reply.set(
    'Content-Security-Policy',
    "default-src 'none'; style-src 'self'; script-src 'self'; img-src data:",
  );
  reply.body = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Portico local sign-in</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${MOUNT_PATH}/pages.css">
<main>
<p class="brand">Portico local sign-in</p>
<h1>${title}</h1>
${content}
</main>
</html>`;
}

function accountButton({ id, name, summary }: DemoAccount): string {
  return `<button class="account" name="account" value="${id}" aria-label="${name}" aria-describedby="${id}">
<span class="initial">${name[0]}</span><strong>${name}</strong><span id="${id}">${summary}</span></button>`;
}

export function showSignIn(reply: Reply): void {
  show(
    reply,
    'Choose an account',
    `<p>The accounts are fictional, and need no password.</p>
<form method="post">${DEMO_ACCOUNTS.map(accountButton).join('\n')}<button class="quiet">Cancel</button></form>`,
  );
}

/** The user has already asked to sign out, so a script presses the button. */
export function showSignOut(reply: Reply, form: string): void {
  show(
    reply,
    'Signing out',
    `${form}<button form="op.logoutForm" name="logout" value="yes">Continue</button>
<script src="${MOUNT_PATH}/sign-out.js"></script>`,
  );
}

export function showSignedOut(reply: Reply): void {
  show(reply, 'You are signed out', '<p>You can close this page.</p>');
}

function remedyFor(code: string, query: Record<string, unknown>): string {
  if (code === 'invalid_client') {
    return `No application has the client id <code>${escapeHtml(query.client_id)}</code>.
Set <code>auth.clientId</code> to <code>${CLIENT_ID}</code>.`;
  }
  if (code === 'invalid_redirect_uri') {
    return `The redirect page <code>${escapeHtml(query.redirect_uri)}</code> is not registered.
It must be an <code>auth-redirect.html</code> on the origin of the portal or of the sample host page.`;
  }
  return 'Go back to the portal, and sign in again.';
}

export function showError(context: KoaContextWithOIDC, { error, error_description }: ErrorOut): void {
  show(
    context,
    'Sign-in cannot go on',
    `<p>${remedyFor(error, context.query)}</p>
<p><code>${escapeHtml(error)}: ${escapeHtml(error_description)}</code></p>`,
  );
}

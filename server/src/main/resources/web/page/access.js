// The token that this tab presents to the service, and the dialog that asks for it.

import { button, html } from './dom.js';

const KEY = 'imago-token';

adoptTokenFromAddress();

/** What every client and request of this page is made with. */
export const access = { url: location.origin, token: sessionStorage.getItem(KEY) ?? undefined };

/**
 * The address for a link or a frame, which can carry the token in no other way.
 *
 * @param {string} path
 */
export function withToken(path) {
  return access.token ? `${path}?${new URLSearchParams({ token: access.token })}` : path;
}

/** A token in the address would stay in the history and show on a shared screen. */
function adoptTokenFromAddress() {
  const url = new URL(location.href);
  const token = url.searchParams.get('token');
  if (token === null) return;
  sessionStorage.setItem(KEY, token);
  url.searchParams.delete('token');
  history.replaceState(null, '', url);
}

/**
 * Asks for a token, and loads the page again with it.
 *
 * @param {boolean} refused whether the service has just turned the page away
 */
export function askForToken(refused) {
  if (document.getElementById('token-dialog')) return;
  const input = html('input', {
    type: 'password',
    required: true,
    autocomplete: 'off',
    pattern: '\\s*[!-~]+\\s*',
    title: 'Letters, digits and punctuation, without spaces or accents',
  });
  const form = html(
    'form',
    {},
    html('h2', { id: 'token-title' }, 'Enter the access token'),
    refused && access.token
      ? html('p', { class: 'problem', role: 'alert' }, 'That token was not accepted.')
      : '',
    html('p', {}, 'Whoever started Imago has it. It is kept until this tab is closed.'),
    html('label', { class: 'field' }, 'Token', input),
    html(
      'div',
      { class: 'actions' },
      html('button', { class: 'primary' }, 'Connect'),
      button('Cancel', {}, () => dialog.close()),
    ),
  );
  /** @type {HTMLDialogElement} */
  const dialog = html('dialog', { id: 'token-dialog', 'aria-labelledby': 'token-title' }, form);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    sessionStorage.setItem(KEY, input.value.trim());
    location.reload();
  });
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
}

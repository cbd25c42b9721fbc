// A passing message at the foot of the page, above any dialog.

import { html } from './dom.js';
import { sentence } from './words.js';

const SHOWN_MS = 10_000;

const notice = html('p', { class: 'notice', role: 'alert', popover: 'manual' });
document.body.append(notice);
let timer = 0;

/** @param {string} text */
export function notify(text) {
  notice.textContent = sentence(text);
  notice.togglePopover(false);
  notice.showPopover();
  clearTimeout(timer);
  timer = window.setTimeout(() => notice.hidePopover(), SHOWN_MS);
}

/**
 * Makes a request, and tells the user if it fails.
 *
 * @param {() => Promise<unknown>} action
 * @param {(reason: string) => void} [refused] where to say so
 * @returns {Promise<boolean>} whether it succeeded
 */
export async function attempt(action, refused = notify) {
  try {
    await action();
    return true;
  } catch (error) {
    // These two are how fetch reports a failed connection and a time-out.
    const silent = error instanceof TypeError || error instanceof DOMException;
    refused(silent ? 'Imago did not answer. Try again.' : /** @type {Error} */ (error).message);
    return false;
  }
}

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

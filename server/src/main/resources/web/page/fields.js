// Labelled lists to choose from.

import { html } from './dom.js';

/** @param {[string, string][]} options values and their texts */
export function choice(options) {
  return html('select', {}, ...options.map(([value, text]) => html('option', { value }, text)));
}

/**
 * @param {string} label
 * @param {HTMLSelectElement} select
 */
export function field(label, select) {
  return html('label', { class: 'field' }, label, select);
}

/**
 * Makes a choice last in this browser.
 *
 * @param {string} name
 * @param {HTMLSelectElement} select
 */
export function remember(name, select) {
  const key = `imago-${name}`;
  const kept = localStorage.getItem(key);
  if ([...select.options].some(({ value }) => value === kept)) select.value = kept ?? '';
  select.addEventListener('change', () => localStorage.setItem(key, select.value));
  return select;
}

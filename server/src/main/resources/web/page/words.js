// How classes and numbers read on the pages.

/** @typedef {'imagined' | 'attempted'} Movement */

/** The label of a trial that asks for no movement. */
export const REST = 'rest';
const NAMES_LISTED = 6;

/** @type {Map<string, [string, string, string, string]>} Name, icon, and the two instructions. */
const CLASSES = new Map([
  ['left', ['Left hand', 'left', 'Imagine closing your left hand', 'Try to close your left hand']],
  [
    'right',
    ['Right hand', 'right', 'Imagine closing your right hand', 'Try to close your right hand'],
  ],
  ['feet', ['Feet', 'down', 'Imagine moving both feet', 'Try to move both feet']],
  ['tongue', ['Tongue', 'up', 'Imagine moving your tongue', 'Try to move your tongue']],
  [REST, ['Rest', 'dash', 'Stay relaxed and do nothing', 'Stay relaxed and do nothing']],
]);

/**
 * @param {string} label a class of the model
 * @param {Movement} [movement] which decides how the task is put
 */
export function describeClass(label, movement = 'imagined') {
  const unknown = [label, 'ring', `Imagine: ${label}`, `Try: ${label}`];
  const [name, icon, imagine, attempt] = CLASSES.get(label) ?? unknown;
  return { name, icon, task: movement === 'attempted' ? attempt : imagine };
}

/** @param {string[]} names as in "C3, Cz and C4"; a long list is cut short */
export function listed(names) {
  const more = names.length > NAMES_LISTED ? [`${names.length - NAMES_LISTED} more`] : [];
  return new Intl.ListFormat('en-GB').format([...names.slice(0, NAMES_LISTED), ...more]);
}

/** @param {string} instant */
export function dateAndTime(instant) {
  return new Date(instant).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

/** @param {number | null | undefined} share from 0 to 1 */
export function percent(share) {
  return share == null ? '–' : `${Math.round(100 * share)}%`;
}

/**
 * @param {number} count
 * @param {string} noun one that takes an s in the plural
 */
export function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {string | null | undefined} text a reason from the service, or nothing */
export function sentence(text) {
  if (!text) return '';
  return text[0].toUpperCase() + text.slice(1) + (/[.!?]$/.test(text) ? '' : '.');
}

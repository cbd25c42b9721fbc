// How classes and numbers read on the pages.

/** @type {Map<string, { name: string, icon: string, task: string }>} */
const CLASSES = new Map([
  ['left', { name: 'Left hand', icon: 'left', task: 'Imagine closing your left hand' }],
  ['right', { name: 'Right hand', icon: 'right', task: 'Imagine closing your right hand' }],
  ['feet', { name: 'Feet', icon: 'down', task: 'Imagine moving both feet' }],
  ['tongue', { name: 'Tongue', icon: 'up', task: 'Imagine moving your tongue' }],
]);

/** @param {string} label a class of the model */
export function describeClass(label) {
  return CLASSES.get(label) ?? { name: label, icon: 'ring', task: `Imagine: ${label}` };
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

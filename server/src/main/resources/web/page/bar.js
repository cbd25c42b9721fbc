/**
 * Sets the length of a `.bar`. A transform needs no new layout, which matters at several a second.
 *
 * @param {HTMLElement} fill the bar's child
 * @param {number} share from 0 to 1; more is cut off
 */
export function fillBar(fill, share) {
  fill.style.transform = `scaleX(${Math.max(0, Math.min(1, share || 0)).toFixed(2)})`;
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} share 0 gives `from`, 1 gives `to`
 */
export function mix(from, to, share) {
  return from + (to - from) * share;
}

/**
 * Rises smoothly from 0 to 1 as a value goes from `start` to `end`.
 *
 * @param {number} value
 * @param {number} start
 * @param {number} end
 */
export function ramp(value, start, end) {
  const t = Math.max(0, Math.min(1, (value - start) / (end - start)));
  return t * t * (3 - 2 * t);
}

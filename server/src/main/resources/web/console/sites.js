// Where the electrodes of the 10-10 system lie on a head seen from above.

/**
 * For each row: its place on the midline, from -1 at Fpz to 1 at Oz, and the angle in degrees from
 * the nose at which it meets the circle through Fpz, T7 and Oz.
 *
 * @type {Record<string, [number, number]>}
 */
const ROWS = {
  AF: [-0.75, 36],
  F: [-0.5, 54],
  FC: [-0.25, 72],
  FT: [-0.25, 72],
  C: [0, 90],
  T: [0, 90],
  CP: [0.25, 108],
  TP: [0.25, 108],
  P: [0.5, 126],
  PO: [0.75, 144],
};

/** @type {Record<string, string>} */
const OLD_NAMES = { T3: 'T7', T4: 'T8', T5: 'P7', T6: 'P8' };

/** @type {Record<string, [number, number]>} Sites off the rows, as radius and angle. */
const RIM = {
  FPZ: [1, 0],
  FP1: [1, -18],
  FP2: [1, 18],
  OZ: [1, 180],
  O1: [1, -162],
  O2: [1, 162],
  IZ: [1.22, 180],
};

/**
 * @param {string} label in any common spelling, such as `Fc5.` or `EEG C3-REF`
 * @returns {{ name: string, x: number, y: number } | null} x to the right and y to the back, with
 *   T8 at (1, 0); null for a label that names no site
 */
export function site(label) {
  const name = label.replace(/^EEG[\s_-]*/i, '').replace(/(-.*|[.\s]+)$/, '');
  const upper = name.toUpperCase();
  const key = OLD_NAMES[upper] ?? upper;
  if (key in RIM) return { name, ...polar(...RIM[key]) };
  const [, row, column] = /^([A-Z]+?)(Z|[1-9]|10)$/.exec(key) ?? [];
  if (!(row in ROWS)) return null;
  const [midline, angle] = ROWS[row];
  if (column === 'Z') return { name, x: 0, y: midline };
  const outwards = Math.ceil(Number(column) / 2) / 4;
  const sided = Number(column) % 2 ? -angle : angle;
  if (outwards > 1) return { name, ...polar(1.22, sided) };
  const end = polar(1, sided);
  return { name, x: end.x * outwards, y: midline + (end.y - midline) * outwards ** 2 };
}

/**
 * @param {number} radius
 * @param {number} degrees clockwise from the nose
 */
function polar(radius, degrees) {
  const radians = (degrees * Math.PI) / 180;
  return { x: radius * Math.sin(radians), y: -radius * Math.cos(radians) };
}

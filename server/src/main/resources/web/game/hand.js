// A jointed hand, palm towards the player, that closes by any amount.
// It is drawn as a right hand with the wrist at the origin and y downwards; a left is its mirror.

import { set, svg } from '../page/dom.js';
import { mix, ramp } from './motion.js';

/** @typedef {{ x: number, y: number, r: number }} Joint */

const PALM =
  'M-60 210C-56 120-46 50-52 0-58-34-88-60-88-120L-86-168-46-186 16-200 80-186' +
  'C84-160 86-140 104-122L112-70C96-36 62-26 54 2 48 50 60 120 66 210z';
const PALM_LINES = 'M-80-138q60-2 112-32M-52-92q66-46 126-52M66-136q-62 34-52 104M-30-4q32 9 62 0';
const SLEEVE = 'M-74 84q76 22 152 0l16 150h-184z';
const CUFF = 'M-72 62q74 22 148 0l4 36q-78 24-156 0z';

/** Knuckle, length, and the lean in degrees when open and when closed. */
const FINGERS = [
  { x: -67, y: -166, r: 20, length: 128, open: -17, closed: 12 },
  { x: -27, y: -184, r: 22, length: 164, open: -6, closed: 4 },
  { x: 17, y: -192, r: 23, length: 178, open: 2, closed: -2 },
  { x: 59, y: -182, r: 22.5, length: 162, open: 11, closed: -8 },
];

/** Each bone's share of a finger, and its angle from the palm's plane when open and when closed. */
const BONES = [
  { share: 0.43, open: 4, closed: 60, taper: 0.96 },
  { share: 0.32, open: 10, closed: 134, taper: 0.88 },
  { share: 0.25, open: 16, closed: 166, taper: 0.79 },
];

/** The thumb swings across the palm, so its angles are from the vertical in the picture's plane. */
const THUMB = [
  { length: 74, open: 54, closed: 56, r: 29 },
  { length: 52, open: 38, closed: -18, r: 24 },
  { length: 40, open: 48, closed: -62, r: 20 },
];
const THUMB_ROOT = { x: 42, y: -50, r: 40 };

export class Hand {
  #outline = svg('path', { class: 'skin-edge' });
  #skin = svg('path', { class: 'skin' });
  #creases = svg('path', { class: 'crease' });
  /** The last two bones of each digit, which come round in front of what the hand holds. */
  #tips = Array.from({ length: FINGERS.length + 1 }, () => ({
    edge: svg('path', { class: 'skin-edge' }),
    skin: svg('path', { class: 'skin' }),
    nail: svg('path', { class: 'nail' }),
  }));
  #closure = NaN;
  #layers;

  /**
   * @param {string} transform where the wrist is
   * @param {Element} back the layer behind what is held
   * @param {Element} front the layer before it
   */
  constructor(transform, back, front) {
    const part = (/** @type {string} */ name, /** @type {string} */ d) =>
      svg('path', { class: name, d });
    const body = [part('skin-edge', PALM), this.#outline, part('skin', PALM), this.#skin];
    const details = [part('crease', PALM_LINES), this.#creases];
    const clothes = [part('sleeve', SLEEVE), part('cuff', CUFF)];
    this.#layers = [
      back.appendChild(svg('g', { transform }, ...body, ...details, ...clothes)),
      front.appendChild(
        svg('g', { transform }, ...this.#tips.flatMap((tip) => Object.values(tip))),
      ),
    ];
    this.close(0);
  }

  /** @param {boolean} visible */
  show(visible) {
    for (const layer of this.#layers) set(layer, { hidden: !visible });
  }

  /** @param {number} amount from 0, open, to 1, a grasp */
  close(amount) {
    const closure = Math.round(200 * amount) / 200;
    if (closure === this.#closure) return;
    this.#closure = closure;
    const digits = [
      ...FINGERS.map((finger) => fingerJoints(finger, closure)),
      thumbJoints(closure),
    ];
    const whole = digits.map(chain).join('');
    set(this.#outline, { d: whole });
    set(this.#skin, { d: whole });
    set(this.#creases, { d: digits.map(creases).join(''), opacity: 1 - ramp(closure, 0.1, 0.4) });
    digits.forEach((joints, i) => {
      const { edge, skin, nail } = this.#tips[i];
      const d = chain(joints.slice(1));
      set(edge, { d, opacity: ramp(closure, 0.4, 0.55) });
      // The thumb's first bone hides the outline where the thumb grows out of the palm.
      const root = i === FINGERS.length ? capsule(towardsRoot(joints), joints[1]) : '';
      set(skin, { d: d + root, opacity: ramp(closure, 0.2, 0.35) });
      set(nail, { d: nailOf(joints), opacity: ramp(closure, 0.6, 0.75) });
    });
  }
}

/**
 * @param {(typeof FINGERS)[number]} finger
 * @param {number} closure
 */
function fingerJoints(finger, closure) {
  const [spread, gather] = [radians(finger.open) * (1 - closure), radians(finger.closed) * closure];
  /** @type {Joint[]} */
  const joints = [finger];
  for (const bone of BONES) {
    const { x, y } = joints[joints.length - 1];
    const length = finger.length * bone.share;
    const rise = length * Math.cos(radians(mix(bone.open, bone.closed, closure)));
    const sideways = rise * Math.sin(spread) + 0.4 * length * Math.sin(gather);
    // What curls towards the player is nearer, and so a little larger.
    const r = finger.r * bone.taper * (1 + 0.06 * closure);
    joints.push({ x: x + sideways, y: y - rise * Math.cos(spread), r });
  }
  return joints;
}

/** @param {number} closure */
function thumbJoints(closure) {
  const joints = [THUMB_ROOT];
  for (const { length, open, closed, r } of THUMB) {
    const { x, y } = joints[joints.length - 1];
    const angle = radians(mix(open, closed, closure ** 1.5));
    const seen = length * (1 - 0.2 * closure);
    joints.push({ x: x + seen * Math.sin(angle), y: y - seen * Math.cos(angle), r });
  }
  return joints;
}

/** @param {Joint[]} joints */
function chain(joints) {
  return joints
    .slice(1)
    .map((joint, i) => capsule(joints[i], joint))
    .join('');
}

/**
 * The outline round two circles.
 *
 * @param {Joint} from
 * @param {Joint} to
 */
function capsule(from, to) {
  const arc = (/** @type {Joint} */ { r }) => `A${r.toFixed(1)} ${r.toFixed(1)} 0 0 1`;
  const [a, b] = across(from, from, to, 1);
  const [c, d] = across(to, from, to, 1);
  return `M${b}L${d}${arc(to)} ${c}L${a}${arc(from)} ${b}z`;
}

/** @param {Joint[]} joints */
function towardsRoot([root, first]) {
  return { x: mix(first.x, root.x, 0.35), y: mix(first.y, root.y, 0.35), r: 0.6 * first.r };
}

/** @param {Joint[]} joints */
function creases([root, first, second]) {
  return [first, second].map((joint) => `M${across(joint, root, second, 0.5).join('L')}`).join('');
}

/** @param {Joint[]} joints */
function nailOf([, , last, tip]) {
  const r = 0.6 * tip.r;
  return capsule({ x: mix(last.x, tip.x, 0.75), y: mix(last.y, tip.y, 0.75), r }, { ...tip, r });
}

/**
 * The two points beside a joint, square to a bone, as path coordinates.
 *
 * @param {Joint} joint
 * @param {Joint} from
 * @param {Joint} to
 * @param {number} reach as a share of the joint's radius
 */
function across(joint, from, to, reach) {
  const angle = Math.atan2(to.y - from.y, to.x - from.x) + Math.PI / 2;
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)].map((unit) => unit * reach * joint.r);
  return [1, -1].map((s) => `${(joint.x + s * dx).toFixed(1)} ${(joint.y + s * dy).toFixed(1)}`);
}

/** @param {number} degrees */
function radians(degrees) {
  return (degrees * Math.PI) / 180;
}

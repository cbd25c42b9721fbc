// Draws an exercise: the hands, the apple and the basket, in a picture of 1600 by 900.

import { byId, set, setText, svg } from '../page/dom.js';
import { SIDES } from '../page/exercises.js';
import { REST } from '../page/words.js';
import { Hand } from './hand.js';
import { mix, ramp } from './motion.js';

/** @import { Side } from '../page/exercises.js' */
/** @import { Exercise } from './exercise.js' */
/** @typedef {{ x: number, y: number, scale?: number, opacity?: number }} Place */

const HAND_X = { left: 430, right: 1170 };
const WRIST_Y = 810;
const BRANCH_Y = 205;
const LOWEST_Y = 315;
const PALM_Y = WRIST_Y - 112;
const BASKET = { x: 800, y: 735, scale: 0.45 };

/** Evidence alone closes a hand this far; only a command completes the grasp. */
const EVIDENCE_CLOSURE = 0.7;
const FOLLOW_SECONDS = 0.12;
const CARRY_SECONDS = 1;
const BASKET_ROWS = [5, 4, 3, 2, 1];

export class Scene {
  #hands = { left: placeHand('left'), right: placeHand('right') };
  #closure = { left: 0, right: 0 };
  #gauge = 0;
  #fruit = byId('fruit', SVGGElement);

  /**
   * @param {Exercise | null} exercise
   * @param {Record<string, number>} evidence by class
   * @param {number} seconds since the last drawing
   */
  draw(exercise, evidence, seconds) {
    const follow = 1 - Math.exp(-seconds / FOLLOW_SECONDS);
    for (const side of SIDES) {
      const target = exercise ? closure(exercise, side, evidence) : 0;
      this.#closure[side] = mix(this.#closure[side], target, follow);
      this.#hands[side].close(this.#closure[side]);
      this.#hands[side].show(exercise?.sides.includes(side) ?? true);
    }
    const round = exercise?.round;
    const trying = exercise?.phase === 'cue' && !round?.outcome;
    if (trying) {
      this.#gauge = mix(
        this.#gauge,
        evidenceOf(exercise.hands[exercise.round.side], evidence),
        follow,
      );
    } else if (!round?.outcome) {
      this.#gauge = 0;
    }
    set(byId('gauge', SVGGElement), { hidden: !trying });
    set(byId('gauge-fill', SVGElement), { 'stroke-dasharray': `${this.#gauge.toFixed(2)} 1` });
    this.#placeFruit(exercise);
    fillBasket(exercise);
  }

  /** @param {Exercise | null} exercise */
  #placeFruit(exercise) {
    const place =
      exercise?.running && exercise.phase !== 'break' ? fruitPlace(exercise, this.#gauge) : null;
    const { x, y, scale = 1, opacity = 1 } = place ?? { x: 0, y: 0, opacity: 0 };
    const layer = byId(exercise?.round.outcome === 'caught' ? 'held' : 'behind', SVGGElement);
    if (this.#fruit.parentNode !== layer) layer.append(this.#fruit);
    const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) scale(${scale.toFixed(2)})`;
    set(this.#fruit, { transform, opacity: opacity.toFixed(2) });
  }
}

/** @param {Side} side */
function placeHand(side) {
  const transform = `translate(${HAND_X[side]} ${WRIST_Y}) scale(${side === 'left' ? -1 : 1} 1)`;
  return new Hand(transform, byId('palms', SVGGElement), byId('fingers', SVGGElement));
}

/**
 * @param {Exercise} exercise
 * @param {Side} side
 * @param {Record<string, number>} evidence
 */
function closure({ phase, round, hands, elapsed }, side, evidence) {
  if (phase !== 'cue') return 0;
  if (!round.outcome) return EVIDENCE_CLOSURE * evidenceOf(hands[side], evidence);
  if (round.outcome === 'caught') return Number(side === round.side);
  const justNow = elapsed - (round.seconds ?? 0) < 1;
  return Number(justNow && round.fired === hands[side]);
}

/**
 * @param {string | undefined} label a hand's class, if it plays
 * @param {Record<string, number>} evidence
 */
function evidenceOf(label, evidence) {
  return label === undefined ? 0 : (evidence[label] ?? 0);
}

/**
 * @param {Exercise} exercise
 * @param {number} gauge the evidence for the cued hand, which draws the apple down
 * @returns {Place}
 */
function fruitPlace({ phase, round, elapsed }, gauge) {
  const x = HAND_X[round.side];
  const hanging = mix(BRANCH_Y, LOWEST_Y, gauge);
  if (phase === 'ready') return { x, y: hanging, opacity: 0 };
  if (phase === 'cue') {
    const drop = round.outcome === 'caught' ? ramp(elapsed - (round.seconds ?? 0), 0, 0.25) : 0;
    return { x, y: mix(hanging, PALM_Y, drop), scale: mix(0.4, 1, ramp(elapsed, 0, 0.3)) };
  }
  const t = ramp(elapsed, 0.15, CARRY_SECONDS);
  if (round.label === REST) return { x, y: hanging, opacity: 1 - t };
  if (round.outcome !== 'caught') return { x, y: mix(hanging, PALM_Y, t * t), opacity: 1 - t * t };
  return {
    x: mix(x, BASKET.x, t),
    y: mix(PALM_Y, BASKET.y, t) - 150 * Math.sin(Math.PI * t),
    scale: mix(1, BASKET.scale, t),
    opacity: Number(t < 1),
  };
}

/** @param {Exercise | null} exercise */
function fillBasket(exercise) {
  const score = exercise?.score ?? 0;
  const inHand =
    exercise?.round.outcome === 'caught' &&
    (exercise.phase === 'cue' || (exercise.phase === 'after' && exercise.elapsed < CARRY_SECONDS));
  const places = BASKET_ROWS.flatMap((count, row) =>
    Array.from({ length: count }, (_, i) => 52 * (i - (count - 1) / 2))
      .sort((a, b) => Math.abs(a) - Math.abs(b))
      .map((dx) => `translate(${BASKET.x + dx} ${BASKET.y - 6 - 36 * row}) scale(${BASKET.scale})`),
  ).slice(0, score - Number(inHand));
  const harvest = byId('harvest', SVGGElement);
  if (harvest.childElementCount !== places.length) {
    const apples = places.reverse().map((transform) => svg('use', { href: '#apple', transform }));
    harvest.replaceChildren(...apples);
  }
  setText(byId('score', SVGTextElement), String(score));
}

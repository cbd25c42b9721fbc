// The rules of the game, with no page and no clock of their own.

import { movements, SIDES } from '../page/exercises.js';
import { REST } from '../page/words.js';

/** @import { Side } from '../page/exercises.js' */

/** @typedef {'caught' | 'wrong' | 'missed' | 'still' | 'moved'} Outcome The last two are of rest. */
/** @typedef {Partial<Record<Side, string>>} Hands The class of each hand that plays. */

/**
 * @typedef {object} Round
 * @property {Side} side where the apple hangs
 * @property {string} label what is asked: that hand's class, or rest
 * @property {number} set from 0
 * @property {Outcome} [outcome]
 * @property {string} [fired] the command that settled it, if one did
 * @property {number} [seconds] from the cue to that command
 */

/**
 * @typedef {object} Trials Where trials are reported; the Imago client is one.
 * @property {(type: string, fields?: object) => boolean} send
 */

export const BREAK_SECONDS = 30;
const READY_SECONDS = 1.5;
const AFTER_SECONDS = 2;
const APPLES_PER_REST_ROUND = 2;

/**
 * Gives each of a model's movements a hand: the one that it is named after, or else one left over.
 * A model with one movement plays with one hand.
 *
 * @param {string[]} classes
 * @returns {Hands}
 */
export function assignHands(classes) {
  const labels = movements(classes);
  const named = SIDES.map((side) => labels.find((label) => label.toLowerCase().includes(side)));
  if (labels.length === 1) return { [named[0] ? 'left' : 'right']: labels[0] };
  if (named[0] === named[1]) named[1] = undefined;
  const spare = labels.filter((label) => !named.includes(label));
  const [left, right] = named.map((label) => label ?? spare.shift());
  return { left, right };
}

/**
 * One exercise: sets of rounds with a break between them. A round is ready, cue and after. Every
 * third round, in random order, asks for rest: it shows what the player gets for doing nothing.
 *
 * The first command of a cue settles the round, but the cue runs its full time. The model then
 * learns from whole trials, and not just from the moments that it already got right.
 */
export class Exercise {
  /** @type {'ready' | 'cue' | 'after' | 'break' | 'over'} */
  phase = 'ready';
  /** Seconds into the phase. */
  elapsed = 0;
  index = 0;
  paused = false;
  /** Whether a cue has been given yet. */
  begun = false;

  #trials;
  /** @type {{ abandoned?: true } | null} The `trial-end` that the service has yet to be sent. */
  #owedEnd = null;
  /** @type {number | null} The service's number for this cue, which its commands must carry. */
  #trialNumber = null;

  /**
   * @param {Trials} trials
   * @param {{ hands: Hands, sets: number, apples: number, cueSeconds: number }} settings `apples`
   *   is for each set, and leaves out the rest rounds
   */
  constructor(trials, { hands, sets, apples, cueSeconds }) {
    this.#trials = trials;
    this.hands = hands;
    this.sides = SIDES.filter((side) => hands[side] !== undefined);
    this.sets = sets;
    this.cueSeconds = cueSeconds;
    this.rounds = Array.from({ length: sets }, (_, set) => this.#drawSet(set, apples)).flat();
  }

  get round() {
    return this.rounds[this.index];
  }

  /** The rounds of the set under way, or during a break of the one just played. */
  get roundsOfSet() {
    return this.rounds.filter(({ set }) => set === this.round.set);
  }

  get score() {
    return this.rounds.filter(({ outcome }) => outcome === 'caught').length;
  }

  get running() {
    return !this.paused && this.phase !== 'over';
  }

  /** @param {number} seconds since the last call */
  advance(seconds) {
    if (!this.running) return;
    this.elapsed += seconds;
    if (this.phase === 'ready' && this.elapsed >= READY_SECONDS) {
      this.#enter('cue');
      this.begun = true;
      this.#trialNumber = null;
      if (this.#trials.send('trial-start', { label: this.round.label })) this.#owedEnd = {};
    } else if (this.phase === 'cue' && this.elapsed >= this.cueSeconds) {
      this.round.outcome ??= this.round.label === REST ? 'still' : 'missed';
      this.#enter('after');
    } else if (this.phase === 'after' && this.elapsed >= AFTER_SECONDS) {
      this.#leaveRound();
    } else if (this.elapsed >= BREAK_SECONDS) {
      this.endBreak();
    }
  }

  /** @param {{ label: string | null, trial?: number }} message the service's word of a trial */
  trial({ label, trial }) {
    if (label === this.round.label) this.#trialNumber ??= trial ?? null;
  }

  /** @param {{ label: string, trial?: number | null }} command */
  command({ label, trial }) {
    const { round } = this;
    const answers = this.#trialNumber !== null && trial === this.#trialNumber;
    if (this.phase !== 'cue' || !answers || round.outcome) return;
    if (round.label === REST) round.outcome = 'moved';
    else round.outcome = label === round.label ? 'caught' : 'wrong';
    round.fired = label;
    round.seconds = this.elapsed;
  }

  /** A round that the pause leaves unsettled is played again: it is not the player's miss. */
  pause() {
    if (!this.running) return;
    this.paused = true;
    this.#abandonTrial();
    if (this.phase === 'break') return;
    if (this.round.outcome) this.#leaveRound();
    else this.#enter('ready');
  }

  resume() {
    this.paused = false;
    if (this.phase !== 'cue') this.#endTrial();
  }

  endBreak() {
    if (this.phase !== 'break') return;
    this.index++;
    this.#enter('ready');
  }

  end() {
    this.#abandonTrial();
    this.#enter('over');
  }

  /**
   * @param {number} set
   * @param {number} apples
   * @returns {Round[]} beginning with an apple, and with the hands taking equal shares
   */
  #drawSet(set, apples) {
    const count = apples + Math.round(apples / APPLES_PER_REST_ROUND);
    const rounds = Array.from({ length: count }, (_, i) => {
      const side = this.sides[(i + set) % this.sides.length];
      return { side, set, label: i < apples ? (this.hands[side] ?? side) : REST };
    });
    const first = rounds.splice(Math.floor(Math.random() * apples), 1);
    const others = rounds.map((round) => ({ round, order: Math.random() }));
    return [...first, ...others.sort((a, b) => a.order - b.order).map(({ round }) => round)];
  }

  #leaveRound() {
    const next = this.rounds[this.index + 1];
    if (!next) return this.#enter('over');
    if (next.set !== this.round.set) return this.#enter('break');
    this.index++;
    this.#enter('ready');
  }

  #abandonTrial() {
    if (this.phase === 'cue' && this.#owedEnd) this.#owedEnd = { abandoned: true };
  }

  #endTrial() {
    if (this.#owedEnd && this.#trials.send('trial-end', this.#owedEnd)) this.#owedEnd = null;
  }

  /** @param {Exercise['phase']} phase */
  #enter(phase) {
    this.#endTrial();
    this.phase = phase;
    this.elapsed = 0;
  }
}

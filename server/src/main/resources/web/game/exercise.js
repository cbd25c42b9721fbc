// The rules of the game, with no page and no clock of their own.

/** @typedef {'left' | 'right'} Side */
/** @typedef {'caught' | 'wrong' | 'missed'} Outcome */
/** @typedef {{ side: Side, outcome?: Outcome, seconds?: number }} Round */

/**
 * @typedef {object} Trials Where trials are reported; the Imago client is one.
 * @property {(label: string) => boolean} startTrial
 * @property {() => boolean} endTrial
 */

/** @type {readonly Side[]} */
export const SIDES = ['left', 'right'];

const READY_SECONDS = 1.5;
const REST_SECONDS = 2;

/**
 * Gives each hand one of a model's classes: the one named after it, or else the first left over.
 *
 * @param {string[]} classes at least two
 * @returns {Record<Side, string>}
 */
export function assignHands(classes) {
  const named = SIDES.map((side) => classes.find((label) => label.toLowerCase().includes(side)));
  if (named[0] === named[1]) named[1] = undefined;
  const spare = classes.filter((label) => !named.includes(label));
  const [left, right] = named.map((label) => label ?? spare.shift() ?? '');
  return { left, right };
}

/**
 * One exercise: rounds of ready, cue and rest, half for each hand in random order.
 *
 * The first command of a cue settles the round, but the cue runs its full time. The model then
 * learns from whole trials, and not just from the moments that it already got right.
 */
export class Exercise {
  /** @type {'ready' | 'cue' | 'rest' | 'paused' | 'over'} */
  phase = 'ready';
  /** Seconds into the phase. */
  elapsed = 0;
  index = 0;

  #trials;
  /** Whether the service has yet to be told that the last trial is over. */
  #trialOpen = false;
  /** Whether the service has confirmed this cue, so that a command cannot be from before it. */
  #confirmed = false;

  /**
   * @param {Trials} trials
   * @param {{ labels: Record<Side, string>, rounds: number, cueSeconds: number }} settings
   */
  constructor(trials, { labels, rounds, cueSeconds }) {
    this.#trials = trials;
    this.labels = labels;
    this.cueSeconds = cueSeconds;
    /** @type {Round[]} */
    this.rounds = Array.from({ length: rounds }, (_, i) => ({ i, order: Math.random() }))
      .sort((a, b) => a.order - b.order)
      .map(({ i }) => ({ side: SIDES[i % 2] }));
  }

  get round() {
    return this.rounds[this.index];
  }

  get score() {
    return this.rounds.filter(({ outcome }) => outcome === 'caught').length;
  }

  get running() {
    return this.phase !== 'paused' && this.phase !== 'over';
  }

  /** @param {number} seconds since the last call */
  advance(seconds) {
    this.elapsed += seconds;
    if (this.phase === 'ready' && this.elapsed >= READY_SECONDS) {
      this.#enter('cue');
      this.#confirmed = false;
      this.#trialOpen = this.#trials.startTrial(this.labels[this.round.side]);
    } else if (this.phase === 'cue' && this.elapsed >= this.cueSeconds) {
      this.round.outcome ??= 'missed';
      this.#enter('rest');
    } else if (this.phase === 'rest' && this.elapsed >= REST_SECONDS) {
      this.#next();
    }
  }

  /** @param {string | null} label of the trial that the service says is under way */
  trial(label) {
    this.#confirmed ||= label === this.labels[this.round.side];
  }

  /** @param {string} label */
  command(label) {
    if (this.phase !== 'cue' || !this.#confirmed || this.round.outcome) return;
    const side = SIDES.find((hand) => this.labels[hand] === label);
    if (side === undefined) this.round.outcome = 'missed';
    else this.round.outcome = side === this.round.side ? 'caught' : 'wrong';
    this.round.seconds = this.elapsed;
  }

  pause() {
    if (this.running) this.#enter('paused');
  }

  /** A round that the pause left unsettled is played again: it is not the player's miss. */
  resume() {
    if (this.phase === 'paused') this.#next();
  }

  end() {
    this.#enter('over');
  }

  /** @param {Side} side */
  tally(side) {
    const rounds = this.rounds.filter((round) => round.side === side);
    const [caught, wrong, missed] = ['caught', 'wrong', 'missed'].map((outcome) =>
      rounds.filter((round) => round.outcome === outcome),
    );
    const total = caught.reduce((sum, { seconds = 0 }) => sum + seconds, 0);
    const meanSeconds = caught.length ? total / caught.length : null;
    return { caught: caught.length, wrong: wrong.length, missed: missed.length, meanSeconds };
  }

  #next() {
    if (this.round.outcome && this.index === this.rounds.length - 1) return this.end();
    if (this.round.outcome) this.index++;
    this.#enter('ready');
  }

  /** @param {Exercise['phase']} phase */
  #enter(phase) {
    if (this.#trialOpen) this.#trialOpen = !this.#trials.endTrial();
    this.phase = phase;
    this.elapsed = 0;
  }
}

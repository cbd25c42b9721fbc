// What the rounds of a game add up to, and whether that shows any control.

import { REST } from '../page/words.js';

/** @import { Outcome, Round } from './exercise.js' */

const SIGNIFICANT = 0.025;
const FEWEST_APPLES = 8;
const FEWEST_REST_ROUNDS = 3;
/** A lead over chance so large that only the small number of rounds keeps it from being proved. */
const PROMISING = 0.4;

const TOO_EARLY = /** @type {const} */ ({
  control: 'unknown',
  title: 'Too early to tell',
  detail: 'It takes more rounds to tell effort from luck.',
});

/** @param {Round[]} rounds */
export function tally(rounds) {
  const count = (/** @type {Outcome} */ outcome) => rounds.filter((r) => r.outcome === outcome);
  const played = rounds.filter(({ outcome }) => outcome);
  const caught = count('caught');
  const rests = played.filter(({ label }) => label === REST).length;
  const seconds = caught.reduce((sum, round) => sum + (round.seconds ?? 0), 0);
  return {
    apples: played.length - rests,
    caught: caught.length,
    wrong: count('wrong').length,
    missed: count('missed').length,
    rests,
    moved: count('moved').length,
    meanSeconds: caught.length ? seconds / caught.length : null,
  };
}

/**
 * The verdict on one game, by the rule that the service applies to a whole session: a tired player's
 * third game must not pass on the strength of the first.
 *
 * @param {Round[]} rounds
 * @returns {{ control: 'yes' | 'no' | 'unknown', title: string, detail: string }}
 */
export function judge(rounds) {
  const { apples, caught, wrong, rests, moved } = tally(rounds);
  const twoHands = new Set(rounds.map(({ side }) => side)).size > 1;
  const restKnown = rests >= FEWEST_REST_ROUNDS;
  if (apples < FEWEST_APPLES || !(twoHands || restKnown)) return TOO_EARLY;

  const aboveRest = !restKnown || caught / apples > moved / rests;
  const luck = twoHands ? coinTail(caught, caught + wrong) : fisher(caught, apples, moved, rests);
  if (aboveRest && luck < SIGNIFICANT) {
    const detail = 'Luck would not give so many catches. They follow the effort.';
    return { control: 'yes', title: 'There is control', detail };
  }
  const restRate = rests ? moved / rests : 0;
  const chance = twoHands ? Math.max(restRate, (caught + wrong) / apples) / 2 : restRate;
  if (aboveRest && caught / apples - chance >= PROMISING) return TOO_EARLY;

  let detail = 'Doing nothing could have caught as many.';
  if (caught + wrong === 0) detail = 'Imago did not pick up the effort that was asked for.';
  else if (twoHands && fisher(caught + wrong, apples, moved, rests) < SIGNIFICANT) {
    detail = 'The effort shows, but Imago cannot yet tell the left hand from the right.';
  }
  return { control: 'no', title: 'No control yet', detail };
}

/**
 * Fisher's exact test, one-sided: the chance that so many of the successes fall in the first group
 * when the two groups are alike.
 *
 * @param {number} hits
 * @param {number} trials
 * @param {number} otherHits
 * @param {number} otherTrials
 */
export function fisher(hits, trials, otherHits, otherTrials) {
  const total = hits + otherHits;
  let ways = 0;
  for (let k = hits; k <= total; k++) ways += choose(trials, k) * choose(otherTrials, total - k);
  return ways / choose(trials + otherTrials, total);
}

/**
 * The chance of at least so many heads.
 *
 * @param {number} heads
 * @param {number} tosses
 */
function coinTail(heads, tosses) {
  let ways = 0;
  for (let k = heads; k <= tosses; k++) ways += choose(tosses, k);
  return ways / 2 ** tosses;
}

/**
 * @param {number} n
 * @param {number} k
 */
function choose(n, k) {
  let ways = 1;
  for (let i = 0; i < k; i++) ways *= Math.max(0, n - i) / (i + 1);
  return ways;
}

// What the game says to the player: the instruction for each moment, and the cause of each pause.

import { describeClass, REST, sentence } from '../page/words.js';

/** @import { Status } from '/static/imago.js' */
/** @import { Movement } from '../page/words.js' */
/** @import { Exercise } from './exercise.js' */

/** @typedef {{ tone: string, icon: string, title: string, detail: string }} Words */

/**
 * @typedef {Words & { cause: string }} Obstacle Why no command can fire. The cause is the status's
 *   `held_by`, or `disconnected`.
 */

/** @type {Map<string, [string, string]>} An icon and a title for each cause. */
const CAUSES = new Map([
  ['disconnected', ['unplugged', 'Not connected']],
  ['stop', ['stop', 'Commands are stopped']],
  ['person', ['person', 'Who is wearing the cap?']],
  ['signal', ['unplugged', 'No signal']],
  ['model', ['alert', 'Not ready']],
  ['calibration', ['target', 'Calibrating']],
  ['warming', ['clock', 'Warming up']],
  ['old-signal', ['clock', 'The signal is late']],
  ['electrodes', ['alert', 'Check the electrodes']],
]);

/** @type {Obstacle} */
const RESTING = {
  cause: 'rest',
  tone: 'good',
  icon: 'ring',
  title: 'Relax for half a minute',
  detail: 'Keep still, with your eyes open. Imago is getting to know you at rest.',
};

/**
 * @param {Status} status
 * @returns {Obstacle | null} null if the game can be played
 */
export function obstacle({ state, reason, commands_held: held, held_by: heldBy }) {
  if (state === 'decoding' && !held) return null;
  const cause = state === 'disconnected' ? state : (heldBy ?? '');
  if (cause === 'rest') return RESTING;
  const [icon, title] = CAUSES.get(cause) ?? ['alert', 'On hold'];
  return {
    cause,
    tone: cause === 'stop' ? 'bad' : 'warn',
    icon,
    title,
    detail: sentence(held ?? reason),
  };
}

/**
 * A rest round differs from the others in its instruction alone.
 *
 * @param {Exercise} exercise
 * @param {Movement} movement
 * @param {boolean} clean whether the signal is free of artifacts
 * @returns {Words}
 */
export function prompt({ phase, round, roundsOfSet, sets }, movement, clean) {
  if (phase === 'ready') {
    const count = `Round ${roundsOfSet.indexOf(round) + 1} of ${roundsOfSet.length}`;
    const detail = sets > 1 ? `${count}, set ${round.set + 1} of ${sets}` : count;
    return { tone: 'plain', icon: 'plus', title: 'Get ready', detail };
  }
  if (phase !== 'cue') {
    const good = round.outcome === 'caught' || round.outcome === 'still';
    const detail = round.outcome === 'moved' ? 'The hand closed at rest.' : 'That one got away.';
    return { tone: 'plain', icon: 'pause', title: 'Let go', detail: good ? 'Well done.' : detail };
  }
  if (round.outcome === 'caught') {
    return { tone: 'good', icon: 'check', title: 'Caught!', detail: 'Keep holding it.' };
  }
  const resting = round.label === REST;
  const { icon, task } = describeClass(round.label, movement);
  let detail = clean ? '' : 'Keep your body and eyes still.';
  if (round.outcome) detail = resting ? 'Let the hand go loose.' : 'Not this time. Keep at it.';
  return { tone: 'good', icon: resting ? icon : round.side, title: task, detail };
}

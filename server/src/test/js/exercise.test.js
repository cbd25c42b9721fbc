import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assignHands, Exercise } from '../../main/resources/web/game/exercise.js';

const labels = { left: 'left', right: 'right' };

function begin(rounds = 2) {
  const service = {
    connected: true,
    /** @type {string[]} */
    heard: [],
    startTrial: (/** @type {string} */ label) => service.connected && !!service.heard.push(label),
    endTrial: () => service.startTrial('end'),
  };
  const exercise = new Exercise(service, { labels, rounds, cueSeconds: 5 });
  const cue = () => {
    while (exercise.phase !== 'cue') exercise.advance(0.5);
    exercise.trial(exercise.round.side);
    return exercise.round.side;
  };
  return { service, exercise, cue };
}

test('cues each hand equally often, and reports every trial', () => {
  const { service, exercise } = begin(10);
  while (exercise.phase !== 'over') exercise.advance(0.5);
  assert.deepEqual(
    service.heard,
    exercise.rounds.flatMap(({ side }) => [side, 'end']),
  );
  assert.deepEqual(exercise.tally('left'), { caught: 0, wrong: 0, missed: 5, meanSeconds: null });
});

test('the first command settles a round, and the trial still runs its time', () => {
  const { service, exercise, cue } = begin();
  const side = cue();
  exercise.advance(2);
  exercise.command(side);
  exercise.command(side === 'left' ? 'right' : 'left');
  assert.deepEqual(exercise.tally(side), { caught: 1, wrong: 0, missed: 0, meanSeconds: 2 });
  assert.deepEqual(service.heard, [side]);
  exercise.advance(3);
  assert.deepEqual(service.heard, [side, 'end']);

  const other = cue();
  exercise.command(side);
  assert.equal(exercise.tally(other).wrong, 1);
  assert.equal(exercise.score, 1);
});

test('a command from before the cue scores nothing', () => {
  const { exercise } = begin();
  exercise.command(exercise.round.side);
  exercise.advance(2);
  assert.equal(exercise.phase, 'cue');
  exercise.command(exercise.round.side);
  assert.equal(exercise.round.outcome, undefined);
});

test('a pause ends the trial, takes no command and costs no round', () => {
  const { service, exercise, cue } = begin();
  const side = cue();
  exercise.pause();
  exercise.command(side);
  exercise.advance(60);
  exercise.resume();
  cue();
  assert.deepEqual(service.heard, [side, 'end', side]);
  assert.deepEqual([exercise.index, exercise.round.outcome], [0, undefined]);
});

test('a trial cut off by a lost connection is ended on the next', () => {
  const { service, exercise, cue } = begin();
  const side = cue();
  service.connected = false;
  exercise.pause();
  service.connected = true;
  exercise.resume();
  assert.deepEqual(service.heard, [side, 'end']);
});

test('hands take the classes named after them, or else the first ones', () => {
  assert.deepEqual(assignHands(['feet', 'right', 'left']), labels);
  assert.deepEqual(assignHands(['Right_hand', 'feet']), { left: 'feet', right: 'Right_hand' });
  assert.deepEqual(assignHands(['hands', 'feet']), { left: 'hands', right: 'feet' });
  assert.deepEqual(assignHands(['left+right', 'feet']), { left: 'left+right', right: 'feet' });
});

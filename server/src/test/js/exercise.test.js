import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assignHands, BREAK_SECONDS, Exercise } from '../../main/resources/web/game/exercise.js';
import { tally } from '../../main/resources/web/game/score.js';
import { obstacle, prompt } from '../../main/resources/web/game/wording.js';

const BOTH = { left: 'left', right: 'right' };
const RIGHT = { right: 'right' };

/** @param {{ hands?: Record<string, string>, sets?: number, apples?: number }} [settings] */
function begin({ hands = BOTH, sets = 1, apples = 4 } = {}) {
  const service = {
    connected: true,
    trial: 0,
    /** @type {string[]} */
    heard: [],
    send(/** @type {string} */ _type, /** @type {any} */ { label, abandoned }) {
      if (service.connected) service.heard.push(label ?? (abandoned ? 'abandon' : 'end'));
      return service.connected;
    },
  };
  const exercise = new Exercise(service, { hands, sets, apples, cueSeconds: 5 });
  const runTo = (/** @type {string} */ phase) => {
    while (exercise.phase !== phase) exercise.advance(0.5);
  };
  const cue = () => {
    runTo('ready');
    runTo('cue');
    exercise.trial({ label: exercise.round.label, trial: ++service.trial });
    return exercise.round.label;
  };
  const fire = (/** @type {string} */ label) => exercise.command({ label, trial: service.trial });
  return { service, exercise, runTo, cue, fire };
}

test('cues each hand equally often, mixes in rest, and reports every trial', () => {
  const { service, exercise, runTo } = begin({ sets: 2, apples: 10 });
  runTo('over');
  assert.deepEqual(
    service.heard,
    exercise.rounds.flatMap(({ label }) => [label, 'end']),
  );
  const cued = (/** @type {string} */ label) => service.heard.filter((l) => l === label).length;
  assert.deepEqual(['left', 'right', 'rest'].map(cued), [10, 10, 10]);
  const { apples, missed, rests, moved } = tally(exercise.rounds);
  assert.deepEqual([apples, missed, rests, moved], [20, 20, 10, 0]);
});

test('with one hand every apple hangs over it, and can be caught', () => {
  const { exercise, cue, fire } = begin({ hands: assignHands(['rest', 'left']), apples: 10 });
  for (const round of exercise.rounds) {
    if (cue() !== 'rest') fire('left');
    assert.equal(round.side, 'left');
  }
  assert.equal(exercise.score, 10);
});

test('a hand that closes at every cue catches nothing in the rest rounds', () => {
  const { exercise, cue, fire } = begin({ hands: RIGHT, apples: 10 });
  exercise.rounds.forEach(() => cue() && fire('right'));
  const { caught, rests, moved } = tally(exercise.rounds);
  assert.deepEqual([exercise.score, caught, rests, moved], [10, 10, 5, 5]);
});

test('a rest round is announced like any other, and differs only in its instruction', () => {
  const { exercise, runTo } = begin({ hands: RIGHT });
  const wordsFor = (/** @type {string} */ label) => {
    exercise.round.label = label;
    return prompt(exercise, 'attempted', true);
  };
  assert.deepEqual(wordsFor('rest'), wordsFor('right'));
  runTo('cue');
  const [rest, apple] = ['rest', 'right'].map(wordsFor);
  assert.deepEqual({ ...rest, icon: apple.icon, title: apple.title }, apple);
  assert.deepEqual(
    [rest.title, apple.title, prompt(exercise, 'imagined', true).title],
    [
      'Stay relaxed and do nothing',
      'Try to close your right hand',
      'Imagine closing your right hand',
    ],
  );
});

test('the first command settles a round, and the trial still runs its time', () => {
  const { service, exercise, cue, fire } = begin();
  const label = cue();
  exercise.advance(2);
  fire(label);
  fire(label === 'left' ? 'right' : 'left');
  assert.deepEqual([exercise.round.outcome, exercise.round.seconds], ['caught', 2]);
  assert.deepEqual(service.heard, [label]);
  exercise.advance(3);
  assert.deepEqual(service.heard, [label, 'end']);

  while (cue() === 'rest');
  fire(exercise.round.label === 'left' ? 'right' : 'left');
  assert.equal(exercise.round.outcome, 'wrong');
  assert.equal(exercise.score, 1);
});

test('a command from outside this trial scores nothing', () => {
  const { exercise, runTo } = begin();
  const { label } = exercise.round;
  runTo('cue');
  exercise.command({ label, trial: null });
  exercise.trial({ label, trial: 7 });
  exercise.command({ label, trial: 6 });
  assert.equal(exercise.round.outcome, undefined);
});

test('a pause abandons the trial, takes no command and costs no round', () => {
  const { service, exercise, cue, fire } = begin();
  const label = cue();
  exercise.pause();
  fire(label);
  exercise.advance(60);
  exercise.resume();
  cue();
  assert.deepEqual(service.heard, [label, 'abandon', label]);
  assert.deepEqual([exercise.index, exercise.round.outcome], [0, undefined]);
});

test('a trial cut off by a lost connection is ended on the next', () => {
  const { service, exercise, cue } = begin();
  const label = cue();
  service.connected = false;
  exercise.pause();
  service.connected = true;
  exercise.resume();
  assert.deepEqual(service.heard, [label, 'abandon']);
});

test('a break between sets ends by itself or by choice, and a pause stops its clock', () => {
  const { service, exercise, runTo } = begin({ sets: 3 });
  runTo('break');
  assert.deepEqual([exercise.round.set, service.heard.length], [0, 12]);
  exercise.advance(BREAK_SECONDS - 1);
  exercise.pause();
  exercise.advance(60);
  exercise.resume();
  assert.equal(exercise.phase, 'break');
  exercise.advance(1);
  assert.deepEqual([exercise.phase, exercise.round.set], ['ready', 1]);
  runTo('break');
  exercise.endBreak();
  assert.deepEqual([exercise.phase, exercise.round.set], ['ready', 2]);
});

test('hands take the classes named after them, or else the first ones', () => {
  assert.deepEqual(assignHands(['feet', 'right', 'left']), BOTH);
  assert.deepEqual(assignHands(['rest', 'left', 'right']), BOTH);
  assert.deepEqual(assignHands(['right', 'rest']), RIGHT);
  assert.deepEqual(assignHands(['rest', 'feet']), { right: 'feet' });
  assert.deepEqual(assignHands(['Right_hand', 'feet']), { left: 'feet', right: 'Right_hand' });
  assert.deepEqual(assignHands(['hands', 'feet']), { left: 'hands', right: 'feet' });
  assert.deepEqual(assignHands(['left+right', 'feet']), { left: 'left+right', right: 'feet' });
});

test('held commands are an obstacle in the words of the service, whatever the cause', () => {
  const held = (/** @type {string} */ cause) =>
    obstacle({ state: 'decoding', held_by: cause, commands_held: 'C3 and C4 are lost' });
  assert.equal(obstacle({ state: 'decoding', commands_held: null }), null);
  assert.equal(held('electrodes')?.title, 'Check the electrodes');
  assert.equal(held('electrodes')?.detail, 'C3 and C4 are lost.');
  assert.equal(held('a cause of a later version')?.detail, 'C3 and C4 are lost.');
});

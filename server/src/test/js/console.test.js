import assert from 'node:assert/strict';
import { test } from 'node:test';
import { advise } from '../../main/resources/web/console/advice.js';
import { site } from '../../main/resources/web/console/sites.js';
import { handsToOffer, needsPlay, usualExercise } from '../../main/resources/web/page/exercises.js';

/** @param {string} label */
function at(label) {
  const { x, y } = site(label) ?? assert.fail(`${label} has no place`);
  return [x, y].map((value) => Math.round(100 * value) / 100 + 0);
}

test('odd electrodes lie to the left and frontal ones at the top', () => {
  assert.deepEqual(['Cz', 'C3', 'T8', 'Fz', 'Oz'].map(at), [
    [0, 0],
    [-0.5, 0],
    [1, 0],
    [0, -0.5],
    [0, 1],
  ]);
});

test('a label is placed in any spelling, and an unknown one is not', () => {
  for (const label of ['Fc5.', 'EEG FC5-REF', 'EEG-FC5', 'fc5']) {
    assert.deepEqual(at(label), at('FC5'));
  }
  assert.deepEqual(at('T3'), at('T7'));
  for (const label of ['', '7', 'Ch1', 'C30', 'EOG', 'constructor'])
    assert.equal(site(label), null);
});

/**
 * @param {object} fields
 * @param {string} [quality] of C3
 * @returns {any} a station's state
 */
function state(fields, quality = 'ok') {
  const channels = [
    { label: 'C3', eeg: true, quality },
    { label: 'Counter', eeg: false, quality: 'flat' },
  ];
  return { state: 'waiting', stream: { channels }, lost_electrodes: [], ...fields };
}

test('the advice leads from an amplifier to the game', () => {
  const session = [
    state({ stream: null }),
    state({}, 'noisy'),
    state({}),
    state({ state: 'calibrating', calibration: { phase: 'cue' } }),
    state({ state: 'decoding', decoder: 'mdm', calibration: { phase: 'done' } }),
    state({ state: 'decoding', decoder: 'mdm', lost_electrodes: ['Fp1', 'C3'] }, 'flat'),
    state({ state: 'decoding', decoder: 'mdm', held_by: 'electrodes' }, 'flat'),
    state({ state: 'signal-lost', stream: null, decoder: 'mdm' }),
  ];
  assert.deepEqual(
    session.map((each) => advise(each, false)).map(({ title, action }) => [title, action]),
    [
      ['Connect the amplifier', undefined],
      ['Check electrode C3', undefined],
      ['Ready to play', 'play'],
      ['Calibrating', 'cues'],
      ['Ready to play', 'play'],
      ['Check electrodes Fp1 and C3', undefined],
      ['Commands are on hold', undefined],
      ['Signal lost', undefined],
    ],
  );
});

test('someone at chance with two hands is offered one: the affected one, if known', () => {
  /** @type {any} */
  const person = { affected_side: 'left' };
  assert.equal(advise(state({ classes: ['left', 'right'] }), true).action, 'one-hand');
  assert.equal(advise(state({ classes: ['rest', 'right'] }), true).action, 'play');
  assert.deepEqual(handsToOffer(['left', 'right'], person), ['left']);
  assert.deepEqual(handsToOffer(['left', 'right'], null), ['left', 'right']);
  assert.deepEqual(handsToOffer(['rest', 'left'], person), []);
});

test('the usual exercise is the affected hand, until a model of another one works', () => {
  /** @type {any} */
  const person = { affected_side: 'left', exercise: null };
  const none = { classes: [], atChance: false };
  const hands = ['left', 'right'];
  assert.deepEqual(usualExercise(none, person), ['rest', 'left']);
  assert.deepEqual(usualExercise(none, null), hands);
  assert.deepEqual(usualExercise({ classes: hands, atChance: false }, person), hands);
  assert.deepEqual(usualExercise({ classes: hands, atChance: true }, person), ['rest', 'left']);
});

test('a station’s own calibrated model is played as it runs, and a person’s learns', () => {
  const hands = ['left', 'right'];
  const model = { classes: hands, decoder: 'mdm', atChance: false };
  assert.equal(needsPlay(hands, model, null), false);
  assert.equal(needsPlay(hands, model, 'P-1'), true);
  assert.equal(needsPlay(['rest', 'left'], model, null), true);
  assert.equal(needsPlay(hands, { ...model, atChance: true }, null), true);
  const other = ['left', 'feet'];
  assert.equal(needsPlay(other, { ...model, classes: other, atChance: true }, 'P-1'), false);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { advise } from '../../main/resources/web/console/advice.js';
import { site } from '../../main/resources/web/console/sites.js';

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

test('the advice leads from an amplifier to the game', () => {
  const stream = (/** @type {string} */ quality) => ({
    channels: [
      { label: 'C3', eeg: true, quality },
      { label: 'Counter', eeg: false, quality: 'flat' },
    ],
  });
  /** @type {any[]} */
  const session = [
    { state: 'waiting', stream: null },
    { state: 'waiting', stream: stream('noisy') },
    { state: 'waiting', stream: stream('ok') },
    { state: 'calibrating', stream: stream('ok'), calibration: { phase: 'cue' } },
    { state: 'decoding', stream: stream('ok'), decoder: 'mdm', calibration: { phase: 'done' } },
    { state: 'signal-lost', stream: null, decoder: 'mdm' },
  ];
  assert.deepEqual(
    session.map((state) => advise(state, false)).map(({ title, action }) => [title, action]),
    [
      ['Connect the amplifier', undefined],
      ['Check 1 electrode', undefined],
      ['Ready to calibrate', 'calibrate'],
      ['Calibrating', 'cues'],
      ['Decoding', 'play'],
      ['Signal lost', undefined],
    ],
  );
  assert.equal(advise(session[4], true).action, 'calibrate');
});

// Play now, for people whom Imago has never seen: catches are earned, and doing nothing is not.

import assert from 'node:assert/strict';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { Clinic } from './clinic.js';
import { until } from './programs.js';

const SPEED = 12;
/** At the full speed a busy browser falls seconds of signal behind, and that costs catches. */
const CATCHING_SPEED = 8;
const SMALL = { viewport: { width: 768, height: 600 } };

test('someone who tries is catching within six clicks, and catches most apples', async (t) => {
  const clinic = await Clinic.open(CATCHING_SPEED, SMALL);
  t.after(() => clinic.close());
  const { page } = clinic;
  const answered = answeredTrials(clinic);
  await clinic.putCapOn('tries', '--seed', 1);
  await page.goto(clinic.url);
  await clinic.admit('P-1', 'Left');
  await clinic.chooseLength(2, 20);
  await page.getByRole('combobox', { name: 'Movement' }).selectOption('attempted');
  await clinic.playNow();
  await clinic.heading('Relax for half a minute');
  await clinic.caught();
  assert.ok(clinic.clicks >= 1 && clinic.clicks <= 6, `${clinic.clicks} clicks`);
  assert.match(await page.locator('#wearer').innerText(), /P-1/);
  await page.waitForFunction(
    () => document.querySelector('#prompt-title')?.textContent === 'Try to close your left hand',
  );

  const { caught, apples, rests, verdict } = await clinic.summary();
  t.diagnostic(`caught ${caught} of ${apples}; the service answered ${answered.size}`);
  assert.deepEqual([apples, rests, verdict], [40, 20, 'There is control']);
  assert.ok(caught >= 30, `caught ${caught}`);
  const person = () => clinic.get('/v1/people/P-1');
  const { exercise } = await person();
  assert.deepEqual([exercise.classes.toSorted(), exercise.attempted], [['left', 'rest'], true]);
  const scored = async () => (await person()).sessions[0].hits === answered.size;
  await until('the service’s score to equal its commands', scored);
  assert.ok(caught <= answered.size, 'each catch had its command');
  assert.ok((await clinic.get('/v1/stations/default')).adaptation.trials > 0, 'it learnt');
  assert.deepEqual(clinic.errors, []);
});

test('someone who never tries catches few, and is told that there is no control', async (t) => {
  // Luck alone takes about one such person in twelve past 8, so a second then halves its weight.
  const games = [await doNothing(1)];
  if (games[0].caught > 8) games.push(await doNothing(2));
  t.diagnostic(`caught ${games.map(({ caught }) => caught).join(' and ')} of 40`);
  const caught = games.reduce((sum, game) => sum + game.caught, 0);
  assert.ok(caught <= 8 * games.length, `caught ${caught} in ${games.length} games`);
  assert.equal(games.at(-1)?.verdict, 'No control yet');
});

/**
 * The trials in which the service sends the cued command, as they come. A client would drop one
 * that reached it late.
 *
 * @param {Clinic} clinic
 */
function answeredTrials({ url }) {
  const trials = new Set();
  const socket = connect(Number(new URL(url).port) + 1, '127.0.0.1');
  createInterface(socket)
    .on('error', () => socket.destroy())
    .on('line', (line) => {
      const { type, trial, matches_cue: cued } = JSON.parse(line);
      if (type === 'command' && cued) trials.add(trial);
    });
  return trials;
}

/** @param {number} seed of the person and their signal */
async function doNothing(seed) {
  const clinic = await Clinic.open(SPEED, SMALL);
  try {
    await clinic.putCapOn(`never-${seed}`, '--effort', 'never-tries', '--seed', seed);
    await clinic.page.goto(clinic.url);
    await clinic.admit('P-2', 'Right');
    await clinic.chooseLength(2, 20);
    await clinic.playNow();
    const summary = await clinic.summary();
    assert.deepEqual([summary.apples, clinic.errors], [40, []]);
    return summary;
  } finally {
    await clinic.close();
  }
}

// On a slow network the game hears of a good signal before it knows who plays, and with what.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Clinic } from './clinic.js';

test('a game is set up and started only once its person is known', async (t) => {
  const clinic = await Clinic.open(1);
  t.after(() => clinic.close());
  const { page } = clinic;
  await clinic.putCapOn('anyone');
  await page.goto(clinic.url);
  await clinic.admit('P-1', 'Left');
  await clinic.heading('Ready to play');
  await page.goto('about:blank');

  let letThrough = () => {};
  const held = new Promise((resolve) => (letThrough = () => resolve(null)));
  await page.route('**/v1/people/P-1', (route) => held.then(() => route.continue()));
  await page.goto(`${clinic.url}/game`);
  await page.locator('#not-ready').waitFor({ state: 'hidden' });
  assert.ok(await page.getByRole('button', { name: 'Start' }).isDisabled());
  for (const name of ['Exercise', 'Movement']) {
    assert.ok(await page.getByRole('combobox', { name }).isDisabled(), name);
  }

  letThrough();
  await page.locator('#start:enabled').waitFor();
  await page.keyboard.press('Enter');
  await clinic.heading('Relax for half a minute');
  const { exercise } = await clinic.get('/v1/people/P-1');
  assert.deepEqual(exercise.classes.toSorted(), ['left', 'rest']);
  assert.deepEqual(clinic.errors, []);
});

// Two people share one cap over a restart, and nothing of one reaches the other.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Imago } from '../../clients/javascript/imago.js';
import { Clinic } from './clinic.js';
import { until } from './programs.js';

const SPEED = 12;
const CAP = ['--channels', 8, '--seed', 1];

test('A calibrates and plays, B is at chance, and after a restart A carries on', async (t) => {
  const clinic = await Clinic.open(SPEED);
  t.after(() => clinic.close());
  const { page } = clinic;
  const data = join(clinic.programs.folder, 'data');
  const node = new Imago({ url: clinic.url });
  t.after(() => node.close());
  /** @type {Map<unknown, Set<unknown>>} The models that made decisions for each person. */
  const decodedWith = new Map(['Anna', 'Bert'].map((id) => [id, new Set()]));
  /** @type {unknown} */
  let model = null;
  node.on('hello', (hello) => (model = `${hello.model} ${hello.classes}`));
  node.on('decision', () => decodedWith.get(node.person)?.add(model));

  await clinic.putCapOn('A', ...CAP);
  await page.goto(clinic.url);
  await clinic.admit('Anna', 'Right');
  await clinic.chooseLength(1, 6);
  await calibrate(clinic);
  await clinic.heading(/^Calibrated: \d+% correct/);
  await page.getByRole('dialog').getByRole('link', { name: 'Play now' }).click();
  assert.ok((await clinic.summary()).caught > 0);
  const learnt = async () => (await node.get()).adaptation.trials;
  await until('A’s trials to be learnt', async () => (await learnt()) >= 5);

  await page.getByRole('link', { name: 'Console' }).click();
  await clinic.press('Change person');
  await clinic.admit('Bert', 'Neither');
  await clinic.putCapOn('B', '--effort', 'faint', ...CAP);
  assert.deepEqual([(await node.get()).decoder, await node.get('models')], [null, []]);
  await until('A to be free', async () => !(await clinic.get('/v1/people/Anna')).station);
  const checkpoints = hashes(join(data, 'people', 'Anna', 'checkpoints'));
  assert.notDeepEqual(checkpoints, {});
  await calibrateAtChance(clinic);
  await page.getByRole('dialog').getByRole('link', { name: 'Play with the left hand' }).click();
  await clinic.summary();
  assert.deepEqual(node.classes.toSorted(), ['left', 'rest']);
  const [ofA, ofB] = [...decodedWith.values()];
  assert.ok(ofA.size > 0 && ofB.size > 0);
  assert.deepEqual(
    [...ofB].filter((name) => ofA.has(name)),
    [],
  );

  await page.goto('about:blank');
  await clinic.restart();
  assert.deepEqual(hashes(join(data, 'people', 'Anna', 'checkpoints')), checkpoints);
  await clinic.putCapOn('A', '--channels', 8, '--seed', 2);
  await page.goto(clinic.url);
  await clinic.heading('Who is wearing the cap?');
  clinic.clicks = 0;
  await page.getByRole('button', { name: /^Anna/ }).click();
  await page.getByText('Carrying on from the last session.').waitFor();
  await clinic.playNow();
  await clinic.caught();
  assert.equal(clinic.clicks, 2);
  await clinic.summary();
  assert.equal(ofA.size, 1, 'A has had one model throughout');

  await progressAndErasure(clinic, node, data);
  assert.deepEqual(clinic.errors, []);
});

/**
 * A's progress has both sessions, and is whole after B has been deleted.
 *
 * @param {Clinic} clinic
 * @param {Imago} node
 * @param {string} data the data folder
 */
async function progressAndErasure(clinic, node, data) {
  const { page } = clinic;
  await page.getByRole('link', { name: 'Progress', exact: true }).click();
  await clinic.heading(/^Session 2,/);
  assert.equal(await page.locator('.sessions tbody tr').count(), 2);
  await node.post('select-person', { person: null });
  await until('A to be free', async () => !(await clinic.get('/v1/people/Anna')).station);
  const before = await clinic.get('/v1/people/Anna');
  assert.deepEqual(
    before.sessions.map((/** @type {any} */ { trials }) => trials),
    [6, 6],
  );
  await erase(clinic, 'Bert');
  assert.deepEqual((await clinic.get('/v1/people/Anna')).sessions, before.sessions);
  assert.deepEqual((await clinic.get('/v1/people/Anna')).recordings, before.recordings);
  assert.deepEqual(
    Object.keys(hashes(data)).filter((name) => name.includes('Bert')),
    [],
  );
}

/**
 * Runs a short calibration of the exercise that the console proposes.
 *
 * @param {Clinic} clinic
 */
async function calibrate(clinic) {
  await clinic.heading('Ready to play');
  await clinic.press('Calibrate…');
  await clinic.page.getByLabel('Trials of each kind').fill('10');
  await clinic.press('Start');
}

/**
 * Calibrates someone who cannot be decoded. Luck alone passes one in fifty of these short
 * calibrations, so a pass is tried again, twice at most.
 *
 * @param {Clinic} clinic
 */
async function calibrateAtChance(clinic) {
  const verdict = async () => {
    await clinic.heading(/^(Calibrated|Not reliable)/);
    return clinic.page.locator('#result-title').innerText();
  };
  await calibrate(clinic);
  for (let again = 0; again < 2 && (await verdict()).startsWith('Calibrated'); again++) {
    await clinic.press('Calibrate again');
    await clinic.press('Start');
  }
  assert.match(await verdict(), /^Not reliable/);
}

/**
 * @param {Clinic} clinic
 * @param {string} id
 */
async function erase(clinic, id) {
  const { page } = clinic;
  await page.getByRole('link', { name: 'All people' }).click();
  await page.getByRole('link', { name: id }).click();
  await clinic.press('Delete…');
  await page.getByLabel(`Type ${id} to confirm`).fill(id);
  await clinic.press('Delete');
  await page.waitForURL('**/people');
}

/** @param {string} folder */
function hashes(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const hash = (/** @type {string} */ name) =>
    createHash('sha256')
      .update(readFileSync(join(folder, name)))
      .digest('hex');
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, hash(name)]));
}

// A session without a name, from an empty service to the game's summary, in a real Chromium.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { Imago } from '../../clients/javascript/imago.js';
import { openChromium } from './chromium.js';
import { heading, runOnTheSignalsClock } from './clinic.js';
import { freePorts, Programs, until } from './programs.js';

/** @import { Page } from 'playwright-core' */

const AMPLIFIER = `Simulated ${process.pid} <img src=x onerror=alert(1)>`;
/** The paradigm runs on the signal's clock, so a faster amplifier shortens the calibration. */
const SPEED = 6;

test('from picking a stream to playing, through a lost signal', async (t) => {
  const programs = new Programs();
  t.after(() => programs.close());
  const port = await freePorts();
  const simulate = (/** @type {string[]} */ ...faults) =>
    programs.start(
      'simulate',
      '--name',
      AMPLIFIER,
      '--channels',
      8,
      '--speed',
      SPEED,
      '--follow',
      port,
      ...faults,
    );
  const amplifier = simulate();
  // Left to itself, the service would take the only stream in sight.
  const flags = ['--stream', `Absent ${process.pid}`, '--adapt', 'supervised'];
  const { url } = await programs.service('serve', port, ...flags);
  const node = new Imago({ url });
  t.after(() => node.close());
  const heard = { commands: 0, disconnections: 0 };
  node.on('command', () => heard.commands++);
  node.on('status', ({ state }) => state === 'disconnected' && heard.disconnections++);
  const { page, errors, close } = await openChromium();
  t.after(close);
  await page.addInitScript(runOnTheSignalsClock);

  await page.goto(url);
  await heading(page, 'Who is wearing the cap?');
  await page.getByRole('button', { name: 'Continue without a name' }).click();
  await heading(page, 'Connect the amplifier');
  await page.getByRole('button', { name: `Use ${AMPLIFIER}` }).click();
  await heading(page, 'Ready to play');
  await page.locator('#traces canvas').waitFor();
  await calibrate(page);

  await page.getByRole('dialog').getByRole('link', { name: 'Play now' }).click();
  await page.waitForURL('**/game');
  await until('the score to rise', async () => (await score(page)) > 0);
  // Not every trial makes a lesson, so this waits while the game still gives more.
  await until('a trial to be learnt', async () => (await node.get()).adaptation.trials > 0);

  await stopAndResume(page, node);
  await amplifier.stop();
  await heading(page, 'Paused: no signal');
  const before = await score(page);
  simulate('--unplug', 'Fz=0');
  await page.locator('#paused').waitFor({ state: 'hidden' });
  await until('the score to rise again', async () => (await score(page)) > before);
  await page.getByText('Carrying on without Fz').waitFor();

  await page.keyboard.press('Space');
  await page.getByRole('button', { name: 'End the exercise' }).click();
  await heading(page, `You caught ${await score(page)} of`);
  await page.getByRole('link', { name: 'Console' }).click();
  await steer(page, node);
  assert.ok(heard.commands >= 2, 'the Node.js client hears the commands too');
  assert.equal(heard.disconnections, 0, 'clients stay connected throughout');
  assert.deepEqual(errors, []);
});

/**
 * Runs the guided calibration by keyboard, with a pause in it.
 *
 * @param {Page} page
 */
async function calibrate(page) {
  await page.getByRole('button', { name: 'Calibrate…' }).press('Enter');
  await page.getByLabel('Trials of each kind').fill('10');
  await page.keyboard.press('Enter');
  await page.waitForFunction(() =>
    document.querySelector('#stage-title')?.textContent?.startsWith('Imagine closing your'),
  );
  await page.keyboard.press('Space');
  await heading(page, /^Paused$/);
  await page.keyboard.press('Enter');
  await heading(page, /^Calibrated: \d+% correct/);
  await page.frameLocator('#result-report').getByRole('heading').first().waitFor();
}

/**
 * Uses the console's controls, and sees each take effect in the service.
 *
 * @param {Page} page
 * @param {Imago} node
 */
async function steer(page, node) {
  const press = (/** @type {string} */ name) =>
    page.getByRole('button', { name, exact: true }).click();
  await press('Pause');
  await until('adaptation to pause', async () => (await node.get()).adaptation.paused);
  await press('Resume');
  await press('Reset…');
  await press('Reset');
  await until('adaptation to reset', async () => (await node.get()).adaptation.trials === 0);
  await page.getByLabel('Difficulty').selectOption('5, hardest');
  await until('the difficulty', async () => (await node.get()).difficulty.level === 1);
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: /^Download calibration/ }).click();
  assert.equal(readFileSync(await (await download).path(), 'latin1').slice(0, 4), 'XDF:');
  await page.setViewportSize({ width: 768, height: 1024 });
  const mode = await page.locator('#adaptation-mode').boundingBox();
  assert.ok(mode && mode.height < 30, 'the Adaptation card’s heading fits on a tablet');
  await page.getByLabel('Record the EEG').click();
  await until('recording to stop', async () => !(await node.get()).recording.enabled);

  await press('Calibrate…');
  await press('Start');
  await page.getByRole('button', { name: 'Pause (Space)' }).waitFor();
  await page.reload();
  await heading(page, /^Paused$/);
  await press('Stop without a model');
  await heading(page, 'Check electrode Fz');
  assert.equal((await node.get('models')).length, 1);
}

/**
 * Stop holds the commands and pauses the game. Pressing it again does not undo that.
 *
 * @param {Page} page
 * @param {Imago} node
 */
async function stopAndResume(page, node) {
  await page.getByRole('button', { name: 'Stop', exact: true }).click();
  await heading(page, 'Paused: commands are stopped');
  await page.getByRole('button', { name: 'Stopped' }).click();
  const { stopped, commands_held: held } = await node.get();
  assert.equal(stopped, true);
  assert.equal(await page.locator('#paused-detail').innerText(), held);
  await page.getByRole('button', { name: 'Resume commands' }).click();
  await page.locator('#paused').waitFor({ state: 'hidden' });
}

/** @param {Page} page */
async function score(page) {
  return Number(await page.locator('#score').textContent());
}

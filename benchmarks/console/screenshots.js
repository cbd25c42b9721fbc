// Walks a simulated person through a first day, and saves each step at desktop and tablet width.

import { join } from 'node:path';
import { Clinic } from '../../acceptance/browser/clinic.js';

const SPEED = 3;
const SIZES = { desktop: { width: 1366, height: 768 }, tablet: { width: 768, height: 1024 } };

const folder = process.argv[2];
if (!folder) throw new Error('Name the folder for the pictures.');

for (const [size, viewport] of Object.entries(SIZES)) {
  const clinic = await Clinic.open(SPEED, { viewport, locale: 'en-GB' });
  const shoot = (/** @type {string} */ step, fullPage = false) =>
    clinic.page.screenshot({ path: join(folder, `${step}-${size}.png`), fullPage });
  try {
    await firstGame(clinic, shoot);
    if (size === 'desktop') await laterSessions(clinic, shoot);
    await secondPerson(clinic, shoot);
  } finally {
    await clinic.close();
  }
}

/** @typedef {(step: string, fullPage?: boolean) => Promise<unknown>} Shoot */

/**
 * @param {Clinic} clinic
 * @param {Shoot} shoot
 */
async function firstGame(clinic, shoot) {
  const { page } = clinic;
  await clinic.putCapOn('P-017');
  await page.goto(clinic.url);
  await page.locator('#traces canvas').waitFor();
  await shoot('first');
  await clinic.admit('P-017', 'Right');
  await clinic.chooseLength(2, 6);
  await clinic.heading('Ready to play');
  await shoot('ready');
  await clinic.playNow();
  await clinic.heading('Relax for half a minute');
  await shoot('relax');
  await clinic.caught(1);
  await shoot('caught');
  await signSays(clinic, 'Stay relaxed');
  await shoot('rest-round');
  await clinic.heading('Take a break');
  await shoot('break');
  await clinic.press('Go on now');
  await signSays(clinic, 'Imagine closing');
  await shoot('game');
  await clinic.press('Stop');
  await clinic.heading('Paused: commands are stopped');
  await shoot('stopped');
  await clinic.press('Resume commands');
  await clinic.summary();
  await shoot('summary');
  await clinic.press('Play again');
  await shoot('welcome');
  await page.getByRole('link', { name: 'Console' }).click();
  await clinic.heading('Ready to play');
  await page.waitForTimeout(3000);
  await shoot('console', true);
}

/**
 * @param {Clinic} clinic
 * @param {Shoot} shoot
 */
async function laterSessions(clinic, shoot) {
  const { page } = clinic;
  await clinic.chooseLength(1, 10);
  for (let session = 0; session < 3; session++) {
    await clinic.press('Change person');
    await clinic.press('End the session of P-017');
    await page.locator('#who-nobody').waitFor();
    await page.getByRole('button', { name: /^P-017/ }).click();
    await clinic.playNow();
    await clinic.summary();
    await page.getByRole('link', { name: 'Console' }).click();
  }
  await page.getByRole('link', { name: 'P-017' }).click();
  await clinic.heading(/^Session 4,/);
  await shoot('progress');
  await page.getByRole('link', { name: 'Console' }).click();
}

/**
 * Someone with a loose electrode, whose two hands look alike.
 *
 * @param {Clinic} clinic
 * @param {Shoot} shoot
 */
async function secondPerson(clinic, shoot) {
  const { page } = clinic;
  await clinic.press('Change person');
  await page.getByRole('button', { name: /^P-017/ }).waitFor();
  await shoot('who');
  await clinic.admit('P-018', 'Left');
  await clinic.putCapOn('P-018', '--effort', 'both-sides', '--unplug', 'FC3=0');
  await clinic.heading('Check electrode FC3');
  await shoot('electrodes');
  await clinic.press('Calibrate…');
  await shoot('setup');
  await page.getByRole('checkbox', { name: 'Right hand' }).check();
  await page.getByLabel('Trials of each kind').fill('8');
  await clinic.press('Start');
  await signSays(clinic, 'Imagine closing');
  await shoot('cue');
  await page.frameLocator('#result-report').getByRole('heading').first().waitFor();
  await shoot('result');
  await clinic.press('Close');
  await shoot('after-calibration', true);
}

/**
 * @param {Clinic} clinic
 * @param {string} words how the instruction begins
 */
async function signSays({ page }, words) {
  const shown = (/** @type {string} */ start) =>
    document.querySelector('#prompt-title, #stage-title')?.textContent?.startsWith(start);
  await page.waitForFunction(shown, words);
  await page.waitForTimeout(1000 / SPEED);
}

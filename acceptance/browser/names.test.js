// A note, and a stream, a channel and a class whose name is markup show as text, on a service with a token.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Imago } from '../../clients/javascript/imago.js';
import { openChromium } from './chromium.js';
import { freePorts, Programs, until } from './programs.js';

/** @import { FrameLocator, Page } from 'playwright-core' */

const MARKUP = '<img src=x onerror=alert(1)>';
const TOKEN = 'a-token-for-this-test-only';
const RATE_HZ = 125;

/** Two minutes of noise as a CSV file: slow and shared, as white noise would be a cap that is off. */
function noise() {
  const labels = ['C3', 'Cz', 'C4', `channel ${MARKUP}`];
  const values = labels.map(() => 0);
  const rows = Array.from({ length: 120 * RATE_HZ }, (_, i) => {
    const shared = 20 * (Math.random() - 0.5);
    values.forEach((last, k) => (values[k] = 0.9 * last + shared + 10 * (Math.random() - 0.5)));
    return [i / RATE_HZ, ...values.map((value) => value.toFixed(2))].join();
  });
  return [['time', ...labels].join(), ...rows].join('\n');
}

/**
 * @param {Page | FrameLocator} page
 * @param {string} selector
 * @param {string} text
 */
async function showsAsText(page, selector, text) {
  await page.locator(selector).filter({ hasText: text }).first().waitFor();
  assert.equal(await page.locator('img[onerror]').count(), 0);
}

test('names show as text in the console, the cues, the report and the game', async (t) => {
  const programs = new Programs();
  t.after(() => programs.close());
  const stream = `${process.pid} ${MARKUP}`;
  writeFileSync(join(programs.folder, 'noise.csv'), noise());
  programs.start('replay', 'noise.csv', '--name', stream, '--speed', 4, '--loop');
  const flags = ['--stream', stream, '--token', TOKEN];
  const { url } = await programs.service('serve', await freePorts(), ...flags);
  const node = new Imago({ url, token: TOKEN });
  t.after(() => node.close());
  const { page, errors, close } = await openChromium();
  t.after(close);

  await page.goto(url);
  await page.getByLabel('Token', { exact: true }).fill(TOKEN);
  await page.keyboard.press('Enter');
  await page.getByLabel('ID, not their name').fill('P-1');
  await page.getByLabel('Note').fill(`note ${MARKUP}`);
  await page.getByRole('radio', { name: 'Neither' }).check();
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Change person' }).click();
  await showsAsText(page, '#people', `note ${MARKUP}`);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await showsAsText(page, '#stream-facts', stream);
  await showsAsText(page, '#unplaced', `channel ${MARKUP}`);

  await node.post('calibration', {
    action: 'start',
    classes: [`class ${MARKUP}`, 'right'],
    trials_per_class: 5,
    decoder: 'mdm',
    timing: { baseline_s: 4, cross_s: 0.5, cue_s: 1, imagery_s: 2, pause_s: 0.5 },
  });
  await showsAsText(page, '#stage-title', `class ${MARKUP}`);
  await showsAsText(page.frameLocator('#result-report'), 'body', `class ${MARKUP}`);
  await showsAsText(page.frameLocator('#result-report'), 'body', `channel ${MARKUP}`);
  await page.keyboard.press('Escape');
  await showsAsText(page, '#models', `class ${MARKUP}`);

  await showsAsText(page, '#classes', `class ${MARKUP}`);
  await until('decoding', () => node.state === 'decoding');

  await page.getByRole('link', { name: 'Game', exact: true }).click();
  await page.getByRole('button', { name: 'Start' }).click();
  // The game may also have paused by itself, if it distrusts this signal.
  const end = page.locator('#end');
  await page.locator('#pause:visible, #end:visible').first().waitFor();
  if (!(await end.isVisible())) await page.keyboard.press('Space');
  await end.click();
  await showsAsText(page, '#summary', `class ${MARKUP}`);

  const beforeToken = /status of 401|HTTP Authentication failed|response code: 401/;
  assert.deepEqual(
    errors.filter((error) => !beforeToken.test(error)),
    [],
  );
});

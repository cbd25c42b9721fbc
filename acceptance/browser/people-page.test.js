// The people page, behind a token: a person is added, edited, exported, deleted and imported.

import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'node:test';
import { openChromium } from './chromium.js';
import { Programs, freePorts } from './programs.js';

const TOKEN = 'a-token-of-some-length';
const NOTE = '<img src=x onerror=alert(1)> tires quickly';
const SESSION = {
  format: 1,
  started: '2026-01-05T10:00:00+01:00',
  exercises: [
    { classes: ['rest', 'right'], hits: 31, misses: 9, rest_trials: 10, rest_commands: 1 },
  ],
  rhythms: [],
};

test('a person goes out as a zip and comes back whole', async (t) => {
  const programs = new Programs();
  t.after(() => programs.close());
  const { page, errors, close } = await openChromium();
  t.after(close);
  /** @type {(path: string, text: string) => void} */
  const write = (path, text) => {
    const file = join(programs.folder, 'imago-data', path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  };
  /** @type {(name: string) => Promise<void>} */
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  /** @type {(name: string) => Promise<string>} */
  const download = async (name) => {
    const saved = page.waitForEvent('download');
    await page.getByRole('link', { name, exact: true }).click();
    return (await saved).path();
  };
  write('station-default/recordings/run-1.xdf', 'XDF:<sample_count>');
  const { url } = await programs.service(
    'serve',
    await freePorts(),
    '--stream',
    'absent',
    '--token',
    TOKEN,
  );

  await page.goto(`${url}/people?token=${TOKEN}`);
  await press('New person…');
  await page.getByLabel('ID', { exact: true }).fill('P-1');
  await press('Add');
  await page.getByText('No sessions yet').waitFor();

  write('people/P-1/sessions/20260105T090000.000Z.json', JSON.stringify(SESSION));
  await press('Edit…');
  await page.getByLabel('Affected side').selectOption('right');
  await page.getByRole('textbox', { name: 'Note' }).fill(NOTE);
  await press('Save');
  await page.getByText('There is control: 31 hits in 40 trials').waitFor();
  assert.equal(await page.locator('.note').textContent(), NOTE);
  assert.match(readFileSync(await download('CSV'), 'utf8'), /P-1,right,2026-01-05/);

  await press('Assign files…');
  await page.getByLabel('run-1.xdf').check();
  await press('Assign');
  await page.getByText('1 recording').waitFor();
  const zip = await download('Export');

  await press('Delete…');
  await page.getByLabel('Type P-1').fill('P-2');
  await press('Delete');
  await page.getByText('nobody was deleted').waitFor();
  await page.getByLabel('Type P-1').fill('p-1');
  await press('Delete');
  await page.getByText('Nobody yet').waitFor();

  await press('Import…');
  await page.getByLabel('Exported zip').setInputFiles(zip);
  await press('Import');
  await page.getByText('1 recording').click();
  assert.equal(readFileSync(await download('run-1.xdf'), 'utf8'), 'XDF:<sample_count>');
  await page.getByRole('link', { name: 'All people' }).click();
  await page.getByRole('row', { name: /P-1 right 1/ }).waitFor();
  assert.deepEqual(errors, []);
});

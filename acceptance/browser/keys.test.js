// A developer's keys fire commands in the demo, and never in a service that a patient uses.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Imago } from '../../clients/javascript/imago.js';
import { Clinic } from './clinic.js';
import { freePorts, until } from './programs.js';

test('number keys fire commands in demo, and not in serve', async (t) => {
  const clinic = await Clinic.open(1);
  t.after(() => clinic.close());
  const { page } = clinic;
  /** @type {string[]} */
  const sent = [];
  page.on('websocket', (socket) =>
    socket.on('framesent', ({ payload }) => sent.push(`${payload}`)),
  );
  await clinic.putCapOn('anyone');
  await page.goto(`${clinic.url}/game`);
  await clinic.press('Start');
  await clinic.heading('Relax for half a minute');
  await page.keyboard.press('1');
  await clinic.press('Stop');
  await until('Stop to be sent', () => sent.length);
  assert.deepEqual(
    sent.map((message) => JSON.parse(message).type),
    ['commands'],
  );
  await clinic.takeCapOff();

  const { url } = await clinic.programs.service('demo', await freePorts());
  const node = new Imago({ url });
  t.after(() => node.close());
  /** @type {string[]} */
  const fired = [];
  node.on('command', ({ label, manual }) => manual && fired.push(label));
  await page.goto(`${url}/game`);
  await page.getByText('1 for left hand, 2 for right hand').waitFor();
  await until('commands to be free', () => node.commandsHeld === null);
  await page.keyboard.press('2');
  await page.keyboard.press('1');
  await until('both commands', () => fired.length === 2);
  assert.deepEqual(fired, ['right', 'left']);
  assert.deepEqual(clinic.errors, []);
});

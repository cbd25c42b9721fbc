// The client against a scripted peer on the TCP port. acceptance/browser runs it against Imago.

import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { Imago } from './imago.js';

/** @import { TestContext } from 'node:test' */
/** @import { Messages, Options } from './imago.js' */

/** @type {{ server: any[], future: any[], client: any[], malformed: string[] }} */
const samples = JSON.parse(
  readFileSync(new URL('../samples/messages.json', import.meta.url), 'utf8'),
);
const [hello, decoding] = samples.server;

/**
 * A client whose connections the test answers. It has no HTTP port to ask for reasons.
 *
 * @param {TestContext} t
 * @param {Options} [options]
 */
async function scripted(t, options) {
  t.mock.timers.enable({ apis: ['Date', 'setInterval'], now: hello.sent_ms });
  t.mock.method(globalThis, 'fetch', () => Promise.reject(new TypeError('fetch failed')));
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const connections = on(server, 'connection');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  const imago = new Imago({ url: `http://127.0.0.1:${port - 1}`, WebSocket: null, ...options });
  t.after(() => {
    imago.close();
    server.close();
  });

  async function accept() {
    /** @type {import('node:net').Socket} */
    const socket = (await connections.next()).value[0];
    t.after(() => socket.destroy());
    const lines = createInterface({ input: socket })[Symbol.asyncIterator]();
    return {
      socket,
      read: async () => JSON.parse((await lines.next()).value),
      say: (/** @type {object[]} */ ...messages) =>
        socket.write(messages.map((message) => `${JSON.stringify(message)}\n`).join('')),
    };
  }
  return { imago, accept, peer: await accept() };
}

/**
 * @template {keyof Messages} T
 * @param {Imago} imago
 * @param {T} type
 * @returns {Promise<Messages[T]>}
 */
function next(imago, type) {
  return new Promise((resolve) => imago.on(type, resolve));
}

/**
 * @param {number} seq
 * @param {number} sentMs
 */
function command(seq, sentMs = Date.now()) {
  return { type: 'command', seq, label: 'left', confidence: 1, sent_ms: sentMs };
}

test('delivers every sample, however the bytes are split', async (t) => {
  const { imago, peer } = await scripted(t);
  /** @type {object[]} */
  const received = [];
  const expected = [...samples.server, samples.future[1]];
  const all = new Promise((resolve) => {
    for (const type of new Set(expected.map((message) => message.type))) {
      imago.on(type, (message) => received.push(message) === expected.length && resolve(null));
    }
  });
  const lines = [...samples.server, ...samples.future].map((message) => JSON.stringify(message));
  lines.splice(1, 0, ...samples.malformed);
  const bytes = Buffer.from(`${lines.join('\r\n')}\n`);
  peer.socket.setNoDelay();
  for (let at = 0; at < bytes.length; at += 2) {
    peer.socket.write(bytes.subarray(at, at + 2));
    await new Promise(setImmediate);
  }
  await all;
  assert.deepEqual(received, expected);
  assert.deepEqual([imago.state, imago.classes], ['waiting', []]);
});

test('writes every sample', async (t) => {
  const { imago, peer } = await scripted(t);
  peer.say(hello);
  await next(imago, 'hello');
  for (const { type, ...fields } of samples.client) {
    if (type === 'trial-start') imago.startTrial(fields.label);
    else if (type === 'trial-end' && !fields.abandoned) imago.endTrial();
    else imago.send(type, fields);
    assert.deepEqual(await peer.read(), { type, ...fields });
  }
});

test('chooses the person and the difficulty, stops and resumes', async (t) => {
  const { imago, peer } = await scripted(t);
  peer.say({ ...hello, person: 'P1' });
  await next(imago, 'hello');
  assert.equal(imago.person, 'P1');
  imago.selectPerson(null);
  assert.deepEqual(await peer.read(), { type: 'select-person', person: null });
  imago.setDifficulty({ follow: true });
  assert.deepEqual(await peer.read(), { type: 'difficulty', follow: true });
  imago.abandonTrial();
  assert.deepEqual(await peer.read(), { type: 'trial-end', abandoned: true });
  imago.stopCommands();
  assert.deepEqual(await peer.read(), { type: 'commands', action: 'stop' });
  imago.resumeCommands();
  assert.deepEqual(await peer.read(), { type: 'commands', action: 'resume' });
});

test('knows why commands are held, also from an older service or none', async (t) => {
  const { imago, peer } = await scripted(t);
  assert.ok(imago.commandsHeld);
  peer.say(hello);
  for (const [status, held] of [
    [{ state: 'decoding', commands_held: 'Stopped.' }, 'Stopped.'],
    [{ state: 'signal-lost', reason: 'No signal.' }, 'No signal.'],
    [{ state: 'decoding', commands_held: null }, null],
  ]) {
    peer.say(Object.assign({ type: 'status' }, status));
    await next(imago, 'status');
    assert.equal(imago.commandsHeld, held);
  }
  peer.socket.destroy();
  await next(imago, 'status');
  assert.match(String(imago.commandsHeld), /No connection/);
});

test('reconnects, says so, and keeps no trial for later', async (t) => {
  const { imago, peer, accept } = await scripted(t);
  peer.say(hello);
  await next(imago, 'hello');
  peer.socket.destroy();
  assert.equal((await next(imago, 'status')).state, 'disconnected');
  assert.equal(imago.startTrial('left'), false);

  const second = await accept();
  second.say(hello);
  await next(imago, 'hello');
  assert.equal(imago.endTrial(), true);
  assert.deepEqual(await second.read(), { type: 'trial-end' });
});

test("never passes on another station's commands", async (t) => {
  const { imago, peer } = await scripted(t, { station: 'bed 2' });
  assert.deepEqual(await peer.read(), { type: 'subscribe', station: 'bed 2' });
  peer.say(hello, command(1), { ...hello, station: 'bed 2' }, command(2));
  assert.equal((await next(imago, 'command')).seq, 2);
});

test('presents its token first', async (t) => {
  const { peer } = await scripted(t, { token: 'example-token' });
  assert.deepEqual(await peer.read(), { ...samples.client[0], station: 'default' });
});

test('drops a command that waited, whatever the clocks say', async (t) => {
  const { imago, peer } = await scripted(t);
  const serviceNow = Date.now() - 3_600_000;
  peer.say({ ...hello, sent_ms: serviceNow });
  await next(imago, 'hello');
  t.mock.timers.tick(1000);
  peer.say(command(1, serviceNow + 100), command(2, serviceNow + 900));
  assert.equal((await next(imago, 'command')).seq, 2);
});

test('reconnects when messages stay late', async (t) => {
  const { imago, peer } = await scripted(t);
  peer.say(hello);
  await next(imago, 'hello');
  t.mock.timers.tick(1000);
  peer.say(decoding);
  await next(imago, 'status');
  t.mock.timers.tick(2500);
  peer.say(command(1, hello.sent_ms));
  assert.equal((await next(imago, 'status')).state, 'disconnected');
});

test('takes silence during decoding for a lost connection', async (t) => {
  const { imago, peer } = await scripted(t);
  peer.say(hello, decoding);
  await next(imago, 'status');
  const lost = next(imago, 'status');
  for (let second = 0; second < 6; second++) t.mock.timers.tick(1000);
  assert.equal((await lost).state, 'disconnected');
});

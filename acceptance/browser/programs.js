// Starts `imago` commands as a user would, in a scratch folder, with LSL kept on this machine.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const LAUNCHER = process.env.IMAGO_LAUNCHER ?? join(ROOT, 'imago');
const TIMEOUT_MS = 300_000;

export class Programs {
  folder = mkdtempSync(join(tmpdir(), 'imago-'));
  /** Everything that the programs have printed. */
  log = '';
  /** @type {(() => Promise<unknown>)[]} */
  #stops = [];

  /** @param {(string | number)[]} args */
  start(...args) {
    const child = spawn(LAUNCHER, args.map(String), {
      cwd: this.folder,
      env: { LSLAPICFG: join(ROOT, 'testing', 'lsl_api.cfg'), ...process.env },
    });
    for (const output of [child.stdout, child.stderr]) {
      output.on('data', (text) => (this.log += text));
    }
    const exited = once(child, 'exit').then(([code]) => code);
    const stop = (/** @type {NodeJS.Signals} */ signal = 'SIGKILL') => {
      child.kill(signal);
      return exited;
    };
    this.#stops.push(stop);
    return { exited, stop };
  }

  /**
   * Starts `serve` or `demo`, and waits until it answers.
   *
   * @param {'serve' | 'demo'} command
   * @param {number} port
   * @param {(string | number)[]} args
   */
  async service(command, port, ...args) {
    const { exited, stop } = this.start(command, '--port', port, ...args);
    const url = `http://127.0.0.1:${port}`;
    let running = true;
    exited.then(() => (running = false));
    await until(`${command} to answer`, () => {
      if (!running) throw new Error(`imago ${command} ended:\n${this.log}`);
      return fetch(`${url}/healthz`).then(
        ({ ok }) => ok,
        () => false,
      );
    });
    return { url, stop };
  }

  async close() {
    await Promise.all(this.#stops.map((stop) => stop()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/**
 * @param {string} what
 * @param {() => unknown} condition
 */
export async function until(what, condition) {
  const deadline = Date.now() + TIMEOUT_MS;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(250);
  }
}

/** A free port whose successor is free too, below the range that the system hands out. */
export async function freePorts() {
  for (;;) {
    const port = 20_000 + Math.floor(10_000 * Math.random());
    if ((await isFree(port)) && (await isFree(port + 1))) return port;
  }
}

/** @param {number} port */
function isFree(port) {
  return new Promise((resolve) => {
    const server = createServer().on('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

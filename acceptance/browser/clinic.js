// A service, a simulated amplifier and a browser, with the steps that a therapist takes in them.

import { openChromium } from './chromium.js';
import { freePorts, Programs } from './programs.js';

/** @import { BrowserContextOptions, Page } from 'playwright-core' */

const AMPLIFIER = `Cap-${process.pid}`;
/** The longest that a game of 40 apples can take at real speed. */
const GAME_TIMEOUT_MS = 900_000;

export class Clinic {
  programs = new Programs();
  url = '';
  /** How many times the page has been clicked. */
  clicks = 0;
  #port = 0;
  #speed;
  #chromium;
  /** @type {(signal?: NodeJS.Signals) => Promise<unknown>} */
  #stopService = async () => {};
  /** @type {() => Promise<unknown>} */
  #stopAmplifier = async () => {};

  /**
   * @param {Awaited<ReturnType<typeof openChromium>>} chromium
   * @param {number} speed
   */
  constructor(chromium, speed) {
    this.#chromium = chromium;
    this.#speed = speed;
    this.page = chromium.page;
    this.errors = chromium.errors;
  }

  /**
   * Starts a service with an empty data folder and the default settings.
   *
   * @param {number} speed of the signal and the game, in times real time
   * @param {BrowserContextOptions} [options]
   */
  static async open(speed, options) {
    const clinic = new Clinic(await openChromium(options), speed);
    try {
      if (speed !== 1) await clinic.page.addInitScript(runOnTheSignalsClock);
      await clinic.page.exposeFunction('countClick', () => clinic.clicks++);
      await clinic.page.addInitScript('addEventListener("pointerdown", () => countClick(), true)');
      clinic.#port = await freePorts();
      await clinic.restart();
      return clinic;
    } catch (error) {
      await clinic.close();
      throw error;
    }
  }

  /** Ends the service as Ctrl+C would, and starts it again on the same data. */
  async restart() {
    await this.#stopService('SIGTERM');
    const flags = ['--stream', AMPLIFIER, '--data', 'data'];
    const { url, stop } = await this.programs.service('serve', this.#port, ...flags);
    this.url = url;
    this.#stopService = stop;
  }

  /**
   * Puts the cap on a simulated person, who obeys the cues.
   *
   * @param {string} person
   * @param {(string | number)[]} flags of `imago simulate`
   */
  async putCapOn(person, ...flags) {
    await this.takeCapOff();
    const amplifier = ['--name', AMPLIFIER, '--speed', this.#speed, '--follow', this.#port];
    this.#stopAmplifier = this.programs.start(
      'simulate',
      ...amplifier,
      '--person',
      person,
      ...flags,
    ).stop;
  }

  takeCapOff() {
    return this.#stopAmplifier();
  }

  /**
   * Answers "Who is wearing the cap?" with someone new.
   *
   * @param {string} id
   * @param {'Left' | 'Right' | 'Neither'} side
   */
  async admit(id, side) {
    await this.page.getByLabel('ID, not their name').click();
    await this.page.keyboard.type(id);
    await this.page.getByRole('radio', { name: side }).click();
    await this.press('Begin');
    await this.page.locator('#wearer').getByRole('link', { name: id }).waitFor();
  }

  /**
   * @param {number} sets
   * @param {number} apples in each
   */
  async chooseLength(sets, apples) {
    await this.page.getByLabel('Sets').selectOption(String(sets));
    await this.page.getByLabel('Apples in a set').selectOption(String(apples));
  }

  async playNow() {
    await this.heading('Ready to play');
    await this.page.getByRole('link', { name: 'Play now' }).click();
  }

  /** @param {number} [more] waits until the score is above this */
  async caught(more = 0) {
    const above = (/** @type {number} */ least) =>
      Number(document.querySelector('#score')?.textContent) > least;
    await this.page.waitForFunction(above, more, { polling: 50 });
  }

  async score() {
    return Number(await this.page.locator('#score').textContent());
  }

  /** Waits for the end of the game, and reads its summary. */
  async summary() {
    await this.page.locator('#summary').waitFor({ timeout: GAME_TIMEOUT_MS });
    const text = await this.page.locator('#summary').innerText();
    const counts = (/** @type {RegExp} */ pattern) =>
      pattern.exec(text)?.slice(1).map(Number) ?? [];
    const [caught, apples] = counts(/You caught (\d+) of (\d+)/);
    const [moved, rests] = counts(/Doing nothing\D+(\d+) of (\d+)/);
    const verdict = await this.page.locator('#verdict-title').innerText();
    return { caught, apples, moved, rests, verdict };
  }

  /** @param {string} name of a button */
  press(name) {
    return this.page.getByRole('button', { name, exact: true }).click();
  }

  /** @param {string | RegExp} name */
  heading(name) {
    return heading(this.page, name);
  }

  /** @param {string} path of one of the service's JSON routes */
  async get(path) {
    return (await fetch(this.url + path)).json();
  }

  async close() {
    await this.#chromium.close();
    await this.programs.close();
  }
}

/**
 * Waits for a heading. If none comes, the error says what the page shows instead.
 *
 * @param {Page} page
 * @param {string | RegExp} name
 */
export async function heading(page, name) {
  try {
    await page.getByRole('heading', { name }).waitFor();
  } catch (cause) {
    const shown = await page.locator('body').innerText();
    throw new Error(`No heading ${name} came. The page shows:\n${shown}`, { cause });
  }
}

/**
 * Runs in the game's page. Its clock then advances with the decisions, and a frame comes with every
 * fourth, so that a cue lasts its seconds of signal however fast or busy the machine is.
 */
export function runOnTheSignalsClock() {
  if (location.pathname !== '/game') return;
  let [now, hopMs, decisions, lastRequest] = [0, 0, 0, 0];
  /** @type {Map<number, FrameRequestCallback>} */
  const frames = new Map();
  const { requestAnimationFrame: usualRequest, cancelAnimationFrame: usualCancel } = window;
  performance.now = () => now;
  // The test driver asks for frames too, and must get them while no signal comes.
  window.requestAnimationFrame = (callback) => {
    if (callback.name !== 'frame') return usualRequest(callback);
    frames.set(--lastRequest, callback);
    return lastRequest;
  };
  window.cancelAnimationFrame = (request) => frames.delete(request) || usualCancel(request);
  window.WebSocket = class extends WebSocket {
    /** @param {string | URL} url */
    constructor(url) {
      super(url);
      this.addEventListener('message', ({ data }) => {
        const message = JSON.parse(data);
        if (message.type === 'hello') hopMs = 1000 * message.hop_s;
        if (message.type !== 'decision') return;
        now += hopMs;
        if (++decisions % 4) return;
        const due = [...frames.values()];
        frames.clear();
        for (const callback of due) callback(now);
      });
    }
  };
}

// The console's picture of a station: its state, kept fresh, and the way to act on it.

import { ImagoError } from '/static/imago.js';
import { access } from '../page/access.js';
import { notify } from '../page/notice.js';
import { Beat } from './beat.js';

/** @import { Adaptation, Calibration, Imago, StationState } from '/static/imago.js' */

/** @typedef {'ok' | 'noisy' | 'flat' | 'railed' | 'missing'} Quality */
/** @typedef {{ label: string, eeg: boolean, quality: Quality }} Channel */

/**
 * @typedef {object} State The reply to `/v1/stations/NAME`.
 * @property {StationState} state
 * @property {string | null} reason
 * @property {string[]} classes
 * @property {string | null} decoder
 * @property {string | null} model
 * @property {number} budget_ms
 * @property {{ name: string, profile: string, rate: number, channels: Channel[],
 *   warnings: string[] } | null} stream
 * @property {Adaptation | null} adaptation
 * @property {Calibration | null} calibration
 * @property {{ enabled: boolean, file: string | null, error: string | null }} recording
 * @property {{ p50: number, p99: number, max: number }} latency_us
 * @property {number} decisions
 * @property {number} late
 * @property {number} skipped
 */

const STATE_PERIOD_MS = 1000;
const FORBIDDEN = 403;

export class Station {
  /** @type {State | null} The last state read; null before the first. */
  state = null;
  /** Whether the token allows no more than the state and the messages. */
  listenOnly = false;
  /** Whether the model in use was no better than chance at its calibration. */
  atChance = false;
  /** @type {((state: State) => void)[]} */
  #watchers = [];
  #asked = 0;
  #shown = 0;

  /** @param {Imago} client */
  constructor(client) {
    this.client = client;
    this.beat = new Beat(client);
    this.beat.every(STATE_PERIOD_MS, () => this.#refresh());
    for (const type of /** @type {const} */ (['hello', 'status', 'adaptation'])) {
      client.on(type, () => client.connected && this.#refresh());
    }
  }

  /** @param {(state: State) => void} watcher called with every new state */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  /**
   * Sends a message, and tells the user if it is refused.
   *
   * @param {string} type
   * @param {object} fields
   * @param {(reason: string) => void} [refused] where to say so
   * @returns {Promise<boolean>} whether it was accepted
   */
  async act(type, fields, refused = notify) {
    try {
      await this.client.post(type, fields);
    } catch (error) {
      refused(error instanceof ImagoError ? error.message : 'Imago did not answer. Try again.');
      return false;
    }
    await this.#refresh();
    return true;
  }

  /**
   * Fetches a resource, or null if that fails: each is asked for again soon, and a lost
   * connection has its own message.
   *
   * @param {string} [resource]
   */
  async read(resource) {
    if (resource && this.listenOnly) return null;
    return this.client.get(resource).catch((error) => {
      if (resource && error.code === FORBIDDEN) this.listenOnly = true;
      return null;
    });
  }

  /** @param {string} model */
  reportAddress(model) {
    const [station, name] = [this.client.station, model].map(encodeURIComponent);
    const query = access.token ? `?${new URLSearchParams({ token: access.token })}` : '';
    return `/v1/stations/${station}/models/${name}/report${query}`;
  }

  async #refresh() {
    const turn = ++this.#asked;
    const state = await this.read();
    if (!state || turn < this.#shown) return;
    this.#shown = turn;
    this.state = state;
    for (const watcher of this.#watchers) watcher(state);
  }
}

// The console's picture of a station: its state, kept fresh, and the way to act on it.

import { withToken } from '../page/access.js';
import { attempt } from '../page/notice.js';
import { Beat } from './beat.js';

/** @import { Adaptation, Calibration, StationState } from '/static/imago.js' */
/** @import { Session } from '../page/session.js' */

/** @typedef {'ok' | 'noisy' | 'flat' | 'railed' | 'missing'} Quality */
/** @typedef {{ label: string, eeg: boolean, quality: Quality }} Channel */

/**
 * @typedef {object} State The reply to `/v1/stations/NAME`.
 * @property {StationState} state
 * @property {string | null} reason
 * @property {string | null} person
 * @property {string | null} commands_held
 * @property {string | null} held_by
 * @property {boolean} stopped
 * @property {string[]} lost_electrodes
 * @property {string[]} warnings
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
  /** @type {((state: State) => void)[]} */
  #watchers = [];
  #asked = 0;
  #shown = 0;

  /** @param {Session} session */
  constructor(session) {
    const { client } = session;
    this.session = session;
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
  async act(type, fields, refused) {
    if (!(await attempt(() => this.client.post(type, fields), refused))) return false;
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

  /** @param {string[]} resource the path below the station's, for a link or a frame */
  address(...resource) {
    const path = [this.client.station, ...resource].map(encodeURIComponent).join('/');
    return withToken(`/v1/stations/${path}`);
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

// What both pages know of a station's session: who is there, with which model, and what holds it up.

import { request } from '/static/imago.js';
import { pathOf } from '../people/routes.js';
import { access } from './access.js';

/** @import { Hello, Imago, Status } from '/static/imago.js' */
/** @import { Person } from './exercises.js' */

export class Session {
  /** @type {Hello | null} Null until the first greeting. */
  hello = null;
  /** @type {Status} */
  status = { state: 'disconnected' };
  /** @type {Person | null} Null for nobody, and for a token that may only listen. */
  person = null;
  /** Whether `person` has been looked up since the last greeting. */
  known = false;
  /** @type {(() => void)[]} */
  #watchers = [];

  /** @param {Imago} client */
  constructor(client) {
    this.client = client;
    client.on('hello', (hello) => this.#greeted(hello));
    client.on('status', (status) => {
      this.status = status;
      this.#changed();
    });
  }

  get personId() {
    return this.hello?.person ?? null;
  }

  /** The model in use. It is at chance if its calibration was no better than that. */
  get model() {
    const { classes = [], decoder = null, above_chance: aboveChance } = this.hello ?? {};
    return { classes, decoder, atChance: aboveChance === false };
  }

  /** @param {() => void} watcher called after each change */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  /** @param {Hello} hello */
  async #greeted(hello) {
    if (hello.person !== this.personId) this.person = null;
    this.hello = hello;
    this.known = false;
    this.#changed();
    const person = hello.person
      ? await request(`/v1/people${pathOf(hello.person)}`, access).catch(() => null)
      : null;
    if (hello !== this.hello) return;
    this.person = person;
    this.known = true;
    this.#changed();
  }

  #changed() {
    for (const watcher of this.#watchers) watcher();
  }
}

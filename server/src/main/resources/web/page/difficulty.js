// The therapist's choice of difficulty. None is easier than the named false-command rate, level 0.

import { STARTER } from './exercises.js';
import { choice, field } from './fields.js';
import { attempt } from './notice.js';

/** @import { Session } from './session.js' */

const KEY = 'imago-difficulty';

/** The starter's thresholds rest on half a minute of signal, so they are given a margin. */
const STARTER_LEVEL = 0.3;

/** @type {[string, string][]} */
const CHOICES = [
  ['standard', 'Standard'],
  ['follow', 'Follows the player'],
  ['0', '1, easiest'],
  ['0.25', '2'],
  ['0.5', '3'],
  ['0.75', '4'],
  ['1', '5, hardest'],
];

export class DifficultyChoice {
  #session;
  /** @type {HTMLSelectElement[]} */
  #selects = [];

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
    const { client } = session;
    session.watch(() => this.#render());
    client.on('difficulty', (difficulty) => this.#adopt(difficulty));
    client.on('hello', async ({ person }) => {
      const state = await client.get().catch(() => null);
      if (state && person === state.person) this.#adopt(state.difficulty);
    });
  }

  /** A control for the choice, which takes effect at once. A page may have several. */
  field() {
    const select = choice(CHOICES);
    select.addEventListener('change', () => {
      this.#keep(select.value);
      attempt(() => this.apply(this.#session.model.decoder));
    });
    this.#selects.push(select);
    return field('Difficulty', select);
  }

  /** @param {string | null} decoder of the model in use; null while the starter is being fitted */
  apply(decoder) {
    const standard = (decoder ?? STARTER) === STARTER ? STARTER_LEVEL : 0;
    const value = this.#value;
    const follow = value === 'follow';
    const level = value === 'standard' ? standard : Number(value);
    return this.#session.client.post('difficulty', follow ? { follow } : { follow, level });
  }

  /** What this tab has chosen for the person in session. */
  get #value() {
    const [person, value] = JSON.parse(sessionStorage.getItem(KEY) ?? '[]');
    return person === this.#session.personId ? String(value) : 'standard';
  }

  /** @param {string} value */
  #keep(value) {
    sessionStorage.setItem(KEY, JSON.stringify([this.#session.personId, value]));
    this.#render();
  }

  /**
   * Takes over a choice made on another screen. Level 0 is also where every session begins.
   *
   * @param {{ level: number, follow: boolean }} difficulty
   */
  #adopt({ level, follow }) {
    if (follow) this.#keep('follow');
    else if (level === STARTER_LEVEL) this.#keep('standard');
    else if (level > 0) this.#keep(String(Math.ceil(4 * level) / 4));
  }

  #render() {
    for (const select of this.#selects) select.value = this.#value;
  }
}

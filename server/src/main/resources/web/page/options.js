// The therapist's choices for an exercise: the same fields in the console and in the game.

import { html, whenChanged } from './dom.js';
import { exercisesOnOffer, nameExercise, sameClasses, usualExercise } from './exercises.js';
import { attempt } from './notice.js';

/** @import { Session } from './session.js' */
/** @import { Movement } from './words.js' */
/** @typedef {{ classes: string[], movement: Movement }} Task */

/** @type {[string, string][]} */
const DIFFICULTIES = [
  ['0', 'Standard'],
  ['0.33', 'Harder'],
  ['0.67', 'Hard'],
  ['1', 'Hardest'],
  ['follow', 'Follows the player'],
];

export class Options {
  #exercise = html('select');
  #movement = choice([
    ['imagined', 'Imagined'],
    ['attempted', 'Attempted'],
  ]);
  #sets = remembered('sets', ['1', '2', '3', '4', '6'], '2');
  #apples = remembered('apples', ['4', '6', '10', '20'], '10');
  #seconds = remembered('seconds', ['4', '6', '10'], '4', ' seconds');
  /** @type {string[][]} */
  #offered = [];

  /**
   * @param {HTMLElement} holder where the fields go
   * @param {Session} session
   */
  constructor(holder, session) {
    holder.prepend(
      field('Exercise', this.#exercise),
      field('Movement', this.#movement),
      difficultyField(session),
      field('Sets', this.#sets),
      field('Apples in a set', this.#apples),
      field('Time for each', this.#seconds),
    );
    // A choice stands until the person or the model changes.
    const offerExercises = whenChanged(() => {
      this.#offered = exercisesOnOffer(session.model.classes);
      this.#exercise.replaceChildren(
        ...this.#offered.map((c) => html('option', {}, nameExercise(c))),
      );
      this.choose({ classes: usualExercise(session.model, session.person) });
    });
    const offerMovement = whenChanged(() => {
      this.choose({ movement: session.person?.exercise?.attempted ? 'attempted' : 'imagined' });
    });
    session.watch(() => {
      if (!session.known) return;
      offerExercises([session.personId, session.model]);
      offerMovement([session.personId, session.person?.exercise?.attempted]);
    });
  }

  /** @returns {Task} */
  get task() {
    return {
      classes: this.#offered[this.#exercise.selectedIndex] ?? [],
      movement: this.#movement.value === 'attempted' ? 'attempted' : 'imagined',
    };
  }

  get length() {
    const [sets, apples, cueSeconds] = [this.#sets, this.#apples, this.#seconds].map(({ value }) =>
      Number(value),
    );
    return { sets, apples, cueSeconds };
  }

  /** @param {Partial<Task>} task what is not on offer is left as it is */
  choose({ classes = [], movement }) {
    const index = this.#offered.findIndex((offered) => sameClasses(offered, classes));
    if (index >= 0) this.#exercise.selectedIndex = index;
    if (movement) this.#movement.value = movement;
  }
}

/**
 * The station's difficulty, which takes effect at once. No choice is easier than the standard one.
 *
 * @param {Session} session
 */
export function difficultyField({ client }) {
  const select = choice(DIFFICULTIES);
  /** @param {{ level: number, follow: boolean }} difficulty */
  const render = ({ level, follow }) => {
    select.selectedIndex = follow ? DIFFICULTIES.length - 1 : Math.round(3 * level);
  };
  const refresh = () =>
    client
      .get()
      .then((state) => render(state.difficulty))
      .catch(() => {});
  client.on('hello', refresh);
  client.on('difficulty', render);
  select.addEventListener('change', async () => {
    const follow = select.value === 'follow';
    const fields = follow ? { follow } : { follow, level: Number(select.value) };
    if (!(await attempt(() => client.post('difficulty', fields)))) refresh();
  });
  return field('Difficulty', select);
}

/**
 * Makes a choice last in this browser. Nothing that names a person is kept there.
 *
 * @param {string} name
 * @param {HTMLSelectElement} select
 */
export function remember(name, select) {
  const key = `imago-${name}`;
  const kept = localStorage.getItem(key);
  if ([...select.options].some(({ value }) => value === kept)) select.value = kept ?? '';
  select.addEventListener('change', () => localStorage.setItem(key, select.value));
  return select;
}

/**
 * @param {string} name
 * @param {string[]} values
 * @param {string} usual
 */
function remembered(name, values, usual, unit = '') {
  const select = choice(values.map((value) => [value, value + unit]));
  select.value = usual;
  return remember(name, select);
}

/** @param {[string, string][]} options values and their texts */
function choice(options) {
  return html('select', {}, ...options.map(([value, text]) => html('option', { value }, text)));
}

/**
 * @param {string} label
 * @param {HTMLSelectElement} select
 */
function field(label, select) {
  return html('label', { class: 'field' }, label, select);
}

// The therapist's choices for an exercise: the same fields in the console and in the game.

import { DifficultyChoice } from './difficulty.js';
import { html, whenChanged } from './dom.js';
import { exercisesOnOffer, nameExercise, sameClasses, usualExercise } from './exercises.js';
import { choice, field, remember } from './fields.js';

/** @import { Session } from './session.js' */
/** @import { Movement } from './words.js' */
/** @typedef {{ classes: string[], movement: Movement }} Task */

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
    this.difficulty = new DifficultyChoice(session);
    holder.prepend(
      field('Exercise', this.#exercise),
      field('Movement', this.#movement),
      this.difficulty.field(),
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
      // The person's usual choices are on their way, and would overwrite one made now.
      this.#exercise.disabled = this.#movement.disabled = !session.known;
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
 * @param {string} name
 * @param {string[]} values
 * @param {string} usual
 */
function remembered(name, values, usual, unit = '') {
  const select = choice(values.map((value) => [value, value + unit]));
  select.value = usual;
  return remember(name, select);
}

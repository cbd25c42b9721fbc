// The exercises on offer, and which of them suits a person.

import { describeClass, REST } from './words.js';

/** @typedef {'left' | 'right'} Side */

/**
 * @typedef {object} Person The reply to `/v1/people/ID`, as far as these pages read it.
 * @property {string} id
 * @property {Side | null} affected_side
 * @property {string | null} note
 * @property {{ classes: string[], attempted: boolean } | null} exercise
 * @property {string | null} station
 * @property {string | null} last_session
 */

/** @type {readonly Side[]} */
export const SIDES = ['left', 'right'];
export const STARTER = 'starter';

/** The classes of the exercises that need no calibration. */
const BUILT_IN = [oneHand('left'), oneHand('right'), [...SIDES]];

/** @param {string} movement */
export function oneHand(movement) {
  return [REST, movement];
}

/** @param {string[]} classes */
export function movements(classes) {
  return classes.filter((label) => label !== REST);
}

/**
 * @param {string[]} some
 * @param {string[]} others
 */
export function sameClasses(some, others) {
  return some.length === others.length && some.every((label) => others.includes(label));
}

/** @param {string[]} classes */
export function nameExercise(classes) {
  if (sameClasses(classes, [...SIDES])) return 'Both hands';
  return movements(classes)
    .map((label) => describeClass(label).name)
    .join(', ');
}

/** @param {string[]} classes those of the model in use; empty without one */
export function exercisesOnOffer(classes) {
  return classes.length === 0 || isBuiltIn(classes) ? BUILT_IN : [...BUILT_IN, classes];
}

/**
 * The exercise to put first: that of the model in use, the person's last, or their affected hand.
 *
 * @param {{ classes: string[], atChance: boolean }} model
 * @param {Person | null} person
 */
export function usualExercise({ classes, atChance }, person) {
  const side = person?.affected_side;
  if (classes.length && !(atChance && side)) return classes;
  if (!atChance && person?.exercise && isBuiltIn(person.exercise.classes)) {
    return person.exercise.classes;
  }
  return side ? oneHand(side) : [...SIDES];
}

/**
 * The hands to offer someone whose movements could not be told apart.
 *
 * @param {string[]} classes what was tried
 * @param {Person | null} person
 * @returns {readonly Side[]}
 */
export function handsToOffer(classes, person) {
  if (movements(classes).length < 2) return [];
  return person?.affected_side ? [person.affected_side] : SIDES;
}

/**
 * Whether the station should find a model for an exercise, and learn during it. Without a person,
 * a calibrated model is left as it runs; and only the built-in exercises have a model to fall back on.
 *
 * @param {string[]} classes
 * @param {{ classes: string[], atChance: boolean, decoder: string | null }} model the one in use
 * @param {string | null} personId
 */
export function needsPlay(classes, model, personId) {
  if (!sameClasses(classes, model.classes)) return true;
  if (model.atChance) return isBuiltIn(classes);
  return personId !== null || model.decoder === STARTER;
}

/** @param {string[]} classes */
function isBuiltIn(classes) {
  return BUILT_IN.some((exercise) => sameClasses(exercise, classes));
}

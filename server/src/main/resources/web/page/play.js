// The way into a game: the address that starts one at once, and the model that it needs.

import { pathOf, send } from '../people/routes.js';
import { pageAddress } from './connect.js';
import { html } from './dom.js';
import { handsToOffer, needsPlay, oneHand } from './exercises.js';

/** @import { DifficultyChoice } from './difficulty.js' */
/** @import { Task } from './options.js' */
/** @import { Session } from './session.js' */
/** @import { Movement } from './words.js' */

/**
 * @param {Session} session
 * @param {Task} task
 */
export function playAddress({ client }, { classes, movement }) {
  return pageAddress('/game', client.station, { play: JSON.stringify(classes), movement });
}

/**
 * The task in this page's address, if any. It is taken out, so that a reload starts nothing.
 *
 * @returns {Task | null}
 */
export function takeTaskFromAddress() {
  const url = new URL(location.href);
  const [play, movement] = ['play', 'movement'].map((name) => url.searchParams.get(name));
  for (const name of ['play', 'movement']) url.searchParams.delete(name);
  history.replaceState(null, '', url);
  try {
    const classes = JSON.parse(play ?? '').map(String);
    return { classes, movement: movement === 'attempted' ? movement : 'imagined' };
  } catch {
    return null;
  }
}

/**
 * Links that start a game for one hand, for someone whose movements could not be told apart.
 *
 * @param {Session} session
 * @param {string[]} classes what was tried
 * @param {Movement} movement
 */
export function oneHandLinks(session, classes, movement) {
  return handsToOffer(classes, session.person).map((side) => {
    const href = playAddress(session, { classes: oneHand(side), movement });
    return html('a', { class: 'button primary', href }, `Play with the ${side} hand`);
  });
}

/**
 * Puts a model for the task to use at the chosen difficulty, and keeps the task as the person's usual one.
 *
 * @param {Session} session
 * @param {Task} task
 * @param {DifficultyChoice} difficulty
 */
export async function prepare({ client, model, personId }, { classes, movement }, difficulty) {
  const play = needsPlay(classes, model, personId);
  const { decoder } = play ? await client.post('play', { classes }) : model;
  await difficulty.apply(decoder);
  const exercise = { classes, attempted: movement === 'attempted' };
  if (personId) await send('PATCH', pathOf(personId), { exercise });
}

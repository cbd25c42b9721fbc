// The game's words: the prompt, the row of rounds, the pause and the summary.

import { byId, html, icon, set, setIcon, setText, show, whenChanged } from '../page/dom.js';
import { counted, describeClass, sentence } from '../page/words.js';
import { SIDES } from './exercise.js';

/** @import { Imago } from '/static/imago.js' */
/** @import { Exercise, Round } from './exercise.js' */
/** @typedef {{ tone: string, icon: string, title: string, detail: string }} Words */

const RESUMES = 'The game carries on by itself.';
const OUTCOME_ICONS = { caught: 'check', wrong: 'cross', missed: 'dash' };

/** @type {Words} */
const BY_CHOICE = { tone: 'plain', icon: 'pause', title: 'Paused', detail: 'Take your time.' };

/**
 * Why the game cannot be played now, or null if it can.
 *
 * @param {Imago} imago
 * @returns {Words | null}
 */
export function obstacle({ state, reason, classes }) {
  /** @type {(symbol: string, title: string, detail: string) => Words} */
  const words = (symbol, title, detail) => ({ tone: 'warn', icon: symbol, title, detail });
  switch (state) {
    case 'decoding':
      return null;
    case 'disconnected':
      return words('unplugged', 'Not connected', sentence(reason));
    case 'signal-lost':
      return words('unplugged', 'Signal lost', 'Check the amplifier.');
    case 'warming':
      return words('clock', 'Warming up', 'Keep still for a moment.');
    case 'calibrating':
      return words('target', 'Calibrating', 'Finish the calibration in the console.');
    default:
      return classes.length
        ? words('alert', 'No usable signal', `${sentence(reason)} See the console.`)
        : words('target', 'Not calibrated', 'Open the console, which guides you through it.');
  }
}

/** @param {Words | null} problem */
export function showWelcome(problem) {
  setText('not-ready', problem ? `${problem.title}. ${problem.detail}` : '');
  show('not-ready', problem);
  set(byId('start'), { disabled: Boolean(problem) });
}

/**
 * @param {Words | null} problem
 * @param {boolean} byChoice whether the player paused
 */
export function showPause(problem, byChoice) {
  const words = problem ?? BY_CHOICE;
  set(byId('paused'), { 'data-tone': words.tone });
  setIcon('paused-icon', words.icon);
  setText('paused-title', problem ? `Paused: ${words.title.toLowerCase()}` : words.title);
  setText('paused-detail', byChoice ? words.detail : `${words.detail} ${RESUMES}`);
  show('resume', !problem);
}

/**
 * @param {Exercise} exercise
 * @param {boolean} clean whether the signal is free of artifacts
 */
export function showPrompt(exercise, clean) {
  const words = prompt(exercise, clean);
  set(byId('prompt'), { 'data-tone': words.tone });
  setIcon('prompt-icon', words.icon);
  setText('prompt-title', words.title);
  setText('prompt-detail', words.detail);
}

/**
 * @param {Exercise} exercise
 * @param {boolean} clean
 * @returns {Words}
 */
function prompt({ phase, round, rounds, index, labels }, clean) {
  if (phase === 'ready') {
    const detail = `Apple ${index + 1} of ${rounds.length}`;
    return { tone: 'plain', icon: 'plus', title: 'Get ready', detail };
  }
  if (phase !== 'cue') {
    const detail = round.outcome === 'caught' ? 'Well done.' : 'That one got away.';
    return { tone: 'plain', icon: 'pause', title: 'Relax', detail };
  }
  if (round.outcome === 'caught') {
    return { tone: 'good', icon: 'check', title: 'Caught!', detail: 'Keep holding it.' };
  }
  const title = describeClass(labels[round.side]).task;
  let detail = clean ? '' : 'Keep your body and eyes still.';
  if (round.outcome) detail = 'Not this time. Keep imagining it.';
  return { tone: 'good', icon: round.side, title, detail };
}

export const showRounds = whenChanged((/** @type {Round[]} */ rounds) => {
  const marks = rounds.map(({ outcome }) =>
    html(
      'li',
      { class: outcome, title: outcome ?? 'to come' },
      outcome ? icon(OUTCOME_ICONS[outcome]) : '',
    ),
  );
  byId('rounds').replaceChildren(...marks);
});

/** @param {Exercise} exercise */
export function showSummary(exercise) {
  const played = exercise.rounds.filter(({ outcome }) => outcome).length;
  const title = `You caught ${exercise.score} of ${counted(played, 'apple')}`;
  setText('summary-title', played ? title : 'No apples this time');
  const rows = SIDES.map((side) => {
    const { caught, wrong, missed, meanSeconds } = exercise.tally(side);
    const cells = [caught, wrong, missed, meanSeconds ? `${meanSeconds.toFixed(1)} s` : '–'];
    const name = html('th', { scope: 'row' }, describeClass(exercise.labels[side]).name);
    return html('tr', {}, name, ...cells.map((cell) => html('td', {}, String(cell))));
  });
  byId('summary-rows').replaceChildren(...rows);
}

// Fills in the game's panels: the prompt, the row of rounds, the pause, the break and the summary.

import { fillBar } from '../page/bar.js';
import { byId, html, icon, set, setIcon, setText, show, whenChanged } from '../page/dom.js';
import { oneHandLinks } from '../page/play.js';
import { counted, describeClass, percent } from '../page/words.js';
import { BREAK_SECONDS } from './exercise.js';
import { judge, tally } from './score.js';

/** @import { Task } from '../page/options.js' */
/** @import { Session } from '../page/session.js' */
/** @import { Exercise, Round } from './exercise.js' */
/** @import { Obstacle, Words } from './wording.js' */

const RESUMES = 'Once that is put right, the game carries on.';
const VERDICT_TONES = { yes: 'good', no: 'warn', unknown: 'plain' };
const MARKS = {
  caught: ['check', 'caught'],
  wrong: ['cross', 'the other hand closed'],
  missed: ['cross', 'missed'],
  still: ['dash', 'stayed at rest'],
  moved: ['cross', 'a hand closed at rest'],
};

/** Causes that need not keep a game from being started: starting it, or time, removes them. */
const PASSING = ['model', 'rest', 'warming'];

/** @type {Words} */
const BY_CHOICE = { tone: 'plain', icon: 'pause', title: 'Paused', detail: 'Take your time.' };

/**
 * @param {Obstacle | null} problem
 * @param {boolean} personKnown until then the form holds no exercise
 */
export function showWelcome(problem, personKnown) {
  const blocking = problem && !PASSING.includes(problem.cause) ? problem : null;
  setText(
    'not-ready',
    blocking ? `${blocking.title.replace(/\w$/, '$&.')} ${blocking.detail}` : '',
  );
  show('not-ready', blocking);
  set(byId('start'), { disabled: Boolean(blocking) || !personKnown });
}

/**
 * @param {Obstacle | null} problem
 * @param {boolean} byChoice whether the player paused
 */
export function showPause(problem, byChoice) {
  const words = problem ?? BY_CHOICE;
  const fault = problem && problem.cause !== 'rest';
  const title = fault ? `Paused: ${words.title[0].toLowerCase()}${words.title.slice(1)}` : null;
  set(byId('paused'), { 'data-tone': words.tone, 'data-cause': problem?.cause });
  setIcon('paused-icon', words.icon);
  setText('paused-title', title ?? words.title);
  setText('paused-detail', words.detail);
  setText('paused-next', fault && problem.cause !== 'stop' && !byChoice ? RESUMES : '');
  show('resume', !problem);
}

/** @param {Words} words */
export function showPrompt(words) {
  set(byId('prompt'), { 'data-tone': words.tone });
  setIcon('prompt-icon', words.icon);
  setText('prompt-title', words.title);
  setText('prompt-detail', words.detail);
}

export const showRounds = whenChanged((/** @type {Round[]} */ rounds) => {
  const marks = rounds.map(({ outcome }) => {
    const [symbol, title] = outcome ? MARKS[outcome] : ['', 'to come'];
    return html('li', { class: outcome, title }, symbol && icon(symbol));
  });
  byId('rounds').replaceChildren(...marks);
});

/** @param {Exercise} exercise */
export function showBreak({ round, roundsOfSet, sets, elapsed }) {
  const { caught, apples } = tally(roundsOfSet);
  const score = `You caught ${caught} of ${counted(apples, 'apple')}.`;
  setText('break-detail', `Set ${round.set + 1} of ${sets} is done. ${score}`);
  const left = counted(Math.ceil(BREAK_SECONDS - elapsed), 'second');
  setText('break-left', `The next set begins in ${left}.`);
  fillBar(byId('break-progress'), Math.floor(elapsed) / BREAK_SECONDS);
}

/**
 * @param {Exercise} exercise
 * @param {Task} task
 * @param {Session} session
 */
export function showSummary({ rounds, sides, hands }, task, session) {
  const { caught, apples, rests, moved } = tally(rounds);
  const title = `You caught ${caught} of ${counted(apples, 'apple')}`;
  setText('summary-title', apples ? title : 'No apples this time');
  const verdict = judge(rounds);
  set(byId('verdict'), { 'data-tone': VERDICT_TONES[verdict.control] });
  setText('verdict-title', verdict.title);
  setText('verdict-detail', verdict.detail);
  const rows = sides.map((side) => {
    const hand = tally(rounds.filter((round) => round.side === side));
    const notes = [
      hand.meanSeconds && `${hand.meanSeconds.toFixed(1)} s to a catch`,
      hand.wrong && `${hand.wrong} to the wrong hand`,
    ];
    const { name } = describeClass(hands[side] ?? side);
    return scoreRow(name, 'good', hand.caught, hand.apples, notes.filter(Boolean).join(', '));
  });
  rows.push(scoreRow('Doing nothing', 'warn', moved, rests, 'closed in rest rounds'));
  byId('summary-rows').replaceChildren(...rows);
  const offers = verdict.control === 'no' ? oneHandLinks(session, task.classes, task.movement) : [];
  byId('summary-offers').replaceChildren(...offers);
  set(byId('again'), { class: offers.length === 0 && 'primary' });
}

/**
 * @param {string} name
 * @param {string} tone
 * @param {number} closed
 * @param {number} rounds
 * @param {string} note
 */
function scoreRow(name, tone, closed, rounds, note) {
  const fill = html('i');
  fillBar(fill, closed / rounds);
  return html(
    'li',
    {},
    html('p', {}, html('strong', {}, name), ' ', html('span', { class: 'soft' }, note)),
    html('b', {}, rounds ? `${closed} of ${rounds} (${percent(closed / rounds)})` : '–'),
    html('div', { class: 'bar', 'data-tone': tone, 'aria-hidden': 'true' }, fill),
  );
}

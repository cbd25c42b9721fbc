// Joins the exercise to Imago, through the public client alone, and to the page.

import { connect } from '../page/connect.js';
import { byId, onClick, set, setText, show, whenChanged } from '../page/dom.js';
import { sameClasses } from '../page/exercises.js';
import { remember } from '../page/fields.js';
import { mountCommandKeys } from '../page/fire.js';
import { onPauseKey } from '../page/keys.js';
import { mountMasthead } from '../page/masthead.js';
import { attempt, notify } from '../page/notice.js';
import { Options } from '../page/options.js';
import { prepare, takeTaskFromAddress } from '../page/play.js';
import { Session } from '../page/session.js';
import { listed } from '../page/words.js';
import { addressOf } from '../people/routes.js';
import { assignHands, Exercise } from './exercise.js';
import {
  showBreak,
  showPause,
  showPrompt,
  showRounds,
  showSummary,
  showWelcome,
} from './panels.js';
import { Scene } from './scene.js';
import { obstacle, prompt } from './wording.js';

/** @import { Decision } from '/static/imago.js' */
/** @import { Task } from '../page/options.js' */

/** The control that takes the keyboard's focus when each view comes up. */
const FOCUS = {
  welcome: 'start',
  prompt: 'game',
  paused: 'resume',
  break: 'next-set',
  summary: 'summary-title',
};
/** The longest step of the game's clock: a frozen page does not use up the player's time. */
const LONGEST_FRAME_SECONDS = 0.5;

const focusOnce = whenChanged((/** @type {string | null} */ id) => id && byId(id).focus());

const scene = new Scene();
const imago = await connect();
const session = new Session(imago);
const options = new Options(byId('fields'), session);
const skin = remember('skin', byId('skin', HTMLSelectElement));
byId('break-fields').append(options.difficulty.field());
mountMasthead(session);
mountCommandKeys(session);

/** @type {{ exercise: Exercise, task: Task, personId: string | null } | null} */
let game = null;
/** @type {Decision | null} */
let decision = null;
let requested = takeTaskFromAddress();
let starting = false;
let pausedByChoice = false;
let lastFrame = 0;
let frameRequest = 0;

imago.on('decision', (message) => (decision = message));
imago.on('trial', (message) => message.source === 'client' && game?.exercise.trial(message));
imago.on('command', (message) => game?.exercise.command(message));
session.watch(() => {
  if (game && game.personId !== session.personId) {
    game.exercise.end();
    game = null;
    notify('That session is over, so its game has ended.');
  }
  // A new model may have other classes than the exercise began with.
  if (game?.exercise.begun && imago.state === 'decoding' && !modelFits()) game.exercise.end();
  if (requested && session.known) {
    options.choose(requested);
    requested = null;
    start();
  }
  update();
});

byId('options').addEventListener('submit', (event) => {
  event.preventDefault();
  start();
});
skin.addEventListener('change', update);
onClick('pause', () => choosePause(true));
onClick('resume', () => choosePause(false));
onClick('next-set', () => steer((exercise) => exercise.endBreak()));
for (const id of ['end', 'end-at-break']) onClick(id, () => steer((exercise) => exercise.end()));
onClick('again', () => {
  game = null;
  update();
});
onPauseKey(
  () => currentView() === 'prompt',
  () => choosePause(true),
);
document.addEventListener('visibilitychange', () => document.hidden && choosePause(true));

async function start() {
  if (starting) return;
  const { task, length } = options;
  const { personId } = session;
  starting = true;
  pausedByChoice = document.hidden;
  if (await attempt(() => prepare(session, task, options.difficulty))) {
    const exercise = new Exercise(imago, { hands: assignHands(task.classes), ...length });
    if (personId === session.personId) game = { exercise, task, personId };
  }
  starting = false;
  update();
}

function modelFits() {
  return sameClasses(game?.task.classes ?? [], imago.classes);
}

/** @param {(exercise: Exercise) => void} action */
function steer(action) {
  if (game) action(game.exercise);
  update();
}

/** @param {boolean} paused */
function choosePause(paused) {
  pausedByChoice = paused;
  update();
}

/** Pauses or resumes the exercise as the station's state demands, and brings up the right view. */
function update() {
  const problem = obstacle(session.status) ?? (game && !modelFits() ? awaitingModel() : null);
  if (problem) decision = null;
  if (problem || pausedByChoice) game?.exercise.pause();
  else game?.exercise.resume();

  const view = currentView();
  for (const id of Object.keys(FOCUS)) show(id, id === view);
  show('pause', view === 'prompt');
  set(byId('game'), { 'data-skin': skin.value });
  showWelcome(problem, session.known);
  showPause(problem, pausedByChoice);
  showFootnotes();
  if (game && view === 'summary') showSummary(game.exercise, game.task, session);
  focusOnce(byId(FOCUS[view]).matches(':disabled, [hidden]') ? null : FOCUS[view]);

  cancelAnimationFrame(frameRequest);
  lastFrame = performance.now();
  draw(game?.exercise.running ? 0 : Infinity);
}

function awaitingModel() {
  return obstacle({ state: 'waiting', held_by: 'model', reason: 'The exercise is being set up.' });
}

function showFootnotes() {
  const { lost_electrodes: lost = [], warnings = [] } = session.status;
  const notes = [...(lost.length ? [`Carrying on without ${listed(lost)}.`] : []), ...warnings];
  setText('game-warnings', notes.join(' '));
  show('game-warnings', notes.length && !session.status.commands_held);
  const { personId } = session;
  set(byId('progress'), { hidden: !personId, href: personId && addressOf('/people', personId) });
}

/** @returns {keyof typeof FOCUS} */
function currentView() {
  if (!game) return 'welcome';
  const { phase, paused } = game.exercise;
  if (phase === 'over') return 'summary';
  if (paused) return 'paused';
  return phase === 'break' ? 'break' : 'prompt';
}

/** @param {number} seconds since the last drawing */
function draw(seconds) {
  const clean = decision?.quality === 'ok';
  scene.draw(game?.exercise ?? null, clean && decision ? decision.evidence : {}, seconds);
  showRounds(game && currentView() !== 'summary' ? game.exercise.roundsOfSet : []);
  if (!game?.exercise.running) return;
  if (game.exercise.phase === 'break') showBreak(game.exercise);
  else showPrompt(prompt(game.exercise, game.task.movement, clean));
  frameRequest = requestAnimationFrame(frame);
}

function frame() {
  const now = performance.now();
  const seconds = Math.min((now - lastFrame) / 1000, LONGEST_FRAME_SECONDS);
  lastFrame = now;
  const before = currentView();
  game?.exercise.advance(seconds);
  if (currentView() === before) draw(seconds);
  else update();
}

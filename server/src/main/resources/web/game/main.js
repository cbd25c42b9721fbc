// Joins the exercise to Imago, through the public client alone, and to the page.

import { connect } from '../page/connect.js';
import { byId, onClick, set, show } from '../page/dom.js';
import { onPauseKey } from '../page/keys.js';
import { assignHands, Exercise } from './exercise.js';
import { obstacle, showPause, showPrompt, showRounds, showSummary, showWelcome } from './panels.js';
import { Scene } from './scene.js';

/** @import { Decision } from '/static/imago.js' */

/** The control that takes the keyboard's focus when each view comes up. */
const FOCUS = { welcome: 'start', prompt: 'game', paused: 'resume', summary: 'summary-title' };
/** The longest step of the game's clock: a frozen page does not use up the player's time. */
const LONGEST_FRAME_SECONDS = 0.5;

const scene = new Scene();
const imago = await connect();

/** @type {Exercise | null} */
let exercise = null;
/** @type {Decision | null} */
let decision = null;
let pausedByChoice = false;
let shown = '';
let lastFrame = 0;
let frameRequest = 0;

imago.on('decision', (message) => (decision = message));
imago.on('trial', ({ label }) => exercise?.trial(label));
imago.on('command', ({ label }) => imago.state === 'decoding' && exercise?.command(label));
imago.on('status', () => {
  // A new model may have other classes than the exercise began with.
  const known = Object.values(exercise?.labels ?? {}).every((c) => imago.classes.includes(c));
  if (imago.state === 'decoding' && !known) exercise?.end();
  update();
});

byId('options').addEventListener('submit', (event) => {
  event.preventDefault();
  const options = new FormData(byId('options', HTMLFormElement));
  exercise = new Exercise(imago, {
    labels: assignHands(imago.classes),
    rounds: Number(options.get('rounds')),
    cueSeconds: Number(options.get('seconds')),
  });
  choosePause(false);
});
byId('skin').addEventListener('change', update);
onClick('pause', () => choosePause(true));
onClick('resume', () => choosePause(false));
onClick('end', () => {
  exercise?.end();
  update();
});
onClick('again', () => {
  exercise = null;
  update();
});
onPauseKey(
  () => exercise?.running,
  () => choosePause(true),
);
document.addEventListener('visibilitychange', () => document.hidden && choosePause(true));

/** @param {boolean} paused */
function choosePause(paused) {
  pausedByChoice = paused;
  update();
}

/** Pauses or resumes the exercise as the station's state demands, and brings up the right view. */
function update() {
  const problem = obstacle(imago);
  if (problem) decision = null;
  if (problem || pausedByChoice) exercise?.pause();
  else exercise?.resume();

  const view = currentView();
  for (const id of Object.keys(FOCUS)) show(id, id === view);
  show('pause', view === 'prompt');
  set(byId('game'), { 'data-skin': byId('skin', HTMLSelectElement).value });
  showWelcome(problem);
  showPause(problem, pausedByChoice);
  if (exercise && view === 'summary') showSummary(exercise);
  if (shown !== `${view} ${!problem}`) byId(FOCUS[view]).focus();
  shown = `${view} ${!problem}`;

  cancelAnimationFrame(frameRequest);
  lastFrame = performance.now();
  draw(exercise?.running ? 0 : Infinity);
}

/** @returns {keyof typeof FOCUS} */
function currentView() {
  if (!exercise) return 'welcome';
  if (exercise.running) return 'prompt';
  return exercise.phase === 'over' ? 'summary' : 'paused';
}

/** @param {number} seconds since the last drawing */
function draw(seconds) {
  const clean = decision?.quality === 'ok';
  scene.draw(exercise, clean && decision ? decision.evidence : {}, seconds);
  showRounds(exercise?.rounds ?? []);
  if (!exercise?.running) return;
  showPrompt(exercise, clean);
  frameRequest = requestAnimationFrame(frame);
}

function frame() {
  const now = performance.now();
  const seconds = Math.min((now - lastFrame) / 1000, LONGEST_FRAME_SECONDS);
  lastFrame = now;
  exercise?.advance(seconds);
  if (exercise?.running) draw(seconds);
  else update();
}

// The form that starts a guided calibration.

import { byId, onClick, set, setText, show } from '../page/dom.js';
import { oneHand } from '../page/exercises.js';
import { counted, sentence } from '../page/words.js';

/** @import { Station } from '../console/station.js' */
/** @import { Options } from '../page/options.js' */
/** @import { Stage } from './stage.js' */

/**
 * @param {Station} station
 * @param {Stage} stage
 * @param {Options} options whose exercise the form begins with
 */
export function mountSetup({ client }, stage, options) {
  const dialog = byId('setup', HTMLDialogElement);
  const form = byId('setup-form', HTMLFormElement);
  let starting = false;

  function open() {
    byId('result', HTMLDialogElement).close();
    const { classes, movement } = options.task;
    for (const input of form.querySelectorAll('input')) {
      if (input.name === 'classes') input.checked = classes.includes(input.value);
      if (input.name === 'movement') input.checked = input.value === movement;
    }
    starting = false;
    review(form);
    dialog.showModal();
  }

  onClick('calibrate', open);
  onClick('result-again', open);
  onClick('setup-cancel', () => dialog.close());
  form.addEventListener('input', () => review(form));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    if (starting) return;
    // Over the socket, so that the service pauses the cues if this page goes away.
    starting = client.send('calibration', { action: 'start', ...plan(form) });
    if (!starting) complain('There is no connection to Imago.');
  });
  client.on('calibration', ({ movement }) => {
    if (!starting) return;
    starting = false;
    options.choose({ movement });
    stage.present();
  });
  client.on('error', ({ message }) => {
    if (starting) complain(message);
    starting = false;
  });
}

/** @param {HTMLFormElement} form */
function plan(form) {
  const data = new FormData(form);
  const number = (/** @type {string} */ name) => Number(data.get(name));
  const phases = ['baseline_s', 'cross_s', 'cue_s', 'imagery_s', 'pause_s'];
  const chosen = data.getAll('classes').map(String);
  return {
    classes: chosen.length === 1 ? oneHand(chosen[0]) : chosen,
    movement: data.get('movement'),
    trials_per_class: number('trials'),
    timing: Object.fromEntries(phases.map((phase) => [phase, number(phase)])),
  };
}

/** @param {HTMLFormElement} form */
function review(form) {
  const { classes, trials_per_class: each, timing } = plan(form);
  const trials = classes.length * each;
  const trialSeconds = timing.cross_s + timing.cue_s + timing.imagery_s + timing.pause_s;
  const minutes = Math.max(1, Math.round((timing.baseline_s + trials * trialSeconds) / 60));
  const length = `${counted(trials, 'trial')}, about ${counted(minutes, 'minute')}.`;
  setText('setup-length', `${length} You can pause at any time.`);
  complain(classes.length === 0 ? 'Choose a movement.' : '');
  set(byId('setup-start'), { disabled: classes.length === 0 });
}

/** @param {string} problem empty for none */
function complain(problem) {
  setText('setup-problem', sentence(problem));
  show('setup-problem', problem);
}

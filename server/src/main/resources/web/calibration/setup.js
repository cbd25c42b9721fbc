// The form that starts a guided calibration.

import { byId, onClick, set, setText, show } from '../page/dom.js';
import { counted, sentence } from '../page/words.js';

/** @import { Station } from '../console/station.js' */
/** @import { Stage } from './stage.js' */

/**
 * @param {Station} station
 * @param {Stage} stage
 */
export function mountSetup(station, stage) {
  const dialog = byId('setup', HTMLDialogElement);
  const form = byId('setup-form', HTMLFormElement);

  function open() {
    byId('result', HTMLDialogElement).close();
    review(form);
    dialog.showModal();
  }

  onClick('calibrate', open);
  onClick('result-again', open);
  onClick('setup-cancel', () => dialog.close());
  form.addEventListener('input', () => review(form));
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    set(byId('setup-start'), { disabled: true });
    const started = await station.act('calibration', { action: 'start', ...plan(form) }, complain);
    set(byId('setup-start'), { disabled: false });
    if (started) stage.present();
  });
}

/** @param {HTMLFormElement} form */
function plan(form) {
  const data = new FormData(form);
  const number = (/** @type {string} */ name) => Number(data.get(name));
  const phases = ['baseline_s', 'cross_s', 'cue_s', 'imagery_s', 'pause_s'];
  return {
    classes: data.getAll('classes'),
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
  complain(classes.length < 2 ? 'Choose at least two movements.' : '');
  set(byId('setup-start'), { disabled: classes.length < 2 });
}

/** @param {string} problem empty for none */
function complain(problem) {
  setText('setup-problem', sentence(problem));
  show('setup-problem', problem);
}

// The adaptation card: running accuracy, with pause and reset.

import { byId, onClick, set, setText } from '../page/dom.js';
import { notify } from '../page/notice.js';
import { percent } from '../page/words.js';

/** @import { Adaptation } from '/static/imago.js' */
/** @import { Station } from './station.js' */

const MODES = { none: 'Off', recenter: 'Following drift', supervised: 'Learning from trials' };
const ROLLED_BACK = 'The adapted decoder did worse, so the calibrated one is back.';

/** @type {Record<string, string>} */
const EVENTS = {
  learnt: 'The last trial was learnt.',
  skipped: 'The last trial was not learnt.',
  reset: 'Back at the calibrated decoder.',
  restored: 'Carrying on from the last session.',
  rollback: ROLLED_BACK,
};

/** @param {Station} station */
export function mountAdaptation(station) {
  station.watch(({ adaptation, decoder }) => render(decoder ? adaptation : null));
  station.client.on('adaptation', ({ event }) => event === 'rollback' && notify(ROLLED_BACK));
  onClick('adaptation-pause', () => {
    const action = station.state?.adaptation?.paused ? 'resume' : 'pause';
    return station.act('adaptation', { action });
  });
  onClick('adaptation-reset', () => byId('reset-dialog', HTMLDialogElement).showModal());
  onClick('confirm-reset', () => station.act('adaptation', { action: 'reset' }));
}

/** @param {Adaptation | null} adaptation */
function render(adaptation) {
  const disabled = !adaptation || adaptation.mode === 'none';
  const mode = adaptation?.paused ? 'Paused' : adaptation && MODES[adaptation.mode];
  setText('adaptation-mode', mode ?? '');
  setText('accuracy', percent(adaptation?.accuracy));
  setText('calibrated-accuracy', percent(adaptation?.calibrated_accuracy));
  setText('adaptation-trials', String(adaptation?.trials ?? '–'));
  setText('adaptation-note', note(adaptation));
  setText('adaptation-pause', adaptation?.paused ? 'Resume' : 'Pause');
  set(byId('adaptation-pause'), { disabled });
  set(byId('adaptation-reset'), { disabled });
}

/** @param {Adaptation | null} adaptation */
function note(adaptation) {
  if (!adaptation) return 'There is no model yet.';
  if (adaptation.mode !== 'supervised') {
    return adaptation.mode === 'none'
      ? 'Imago was started with “--adapt none”, so it does not learn.'
      : 'Learning from trials begins when a named person plays, or with “--adapt supervised”.';
  }
  if (!adaptation.learns) return 'This decoder cannot learn from trials; it follows drift only.';
  return EVENTS[adaptation.event ?? ''] ?? 'Each trial of a game is scored, then learnt.';
}

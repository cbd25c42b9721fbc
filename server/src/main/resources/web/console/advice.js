// What the therapist should know and do next, given a station's state.

import { counted, sentence } from '../page/words.js';

/** @import { Calibration } from '/static/imago.js' */
/** @import { State } from './station.js' */

/**
 * @typedef {object} Advice
 * @property {number} step an index into STEPS
 * @property {'plain' | 'good' | 'warn' | 'bad'} tone
 * @property {string} icon
 * @property {string} title
 * @property {string} detail
 * @property {'calibrate' | 'cues' | 'play'} [action] the button to put first
 */

export const STEPS = ['Amplifier', 'Electrodes', 'Calibrate', 'Play'];

/** @param {Calibration | null | undefined} calibration */
export function underWay(calibration) {
  return Boolean(calibration && !['done', 'failed', 'cancelled'].includes(calibration.phase));
}

/**
 * @param {State} state
 * @param {boolean} atChance whether the model in use is no better than chance
 * @returns {Advice}
 */
export function advise(state, atChance) {
  if (state.calibration && underWay(state.calibration)) return calibrating(state.calibration);
  if (state.state === 'signal-lost') {
    const detail = 'Check the amplifier and its software. Imago reconnects by itself.';
    return { step: 0, tone: 'bad', icon: 'unplugged', title: 'Signal lost', detail };
  }
  if (state.state === 'mismatch') {
    const title = state.stream ? 'The amplifier does not fit the model' : 'No amplifier is in use';
    const action = state.stream ? 'calibrate' : undefined;
    return { step: 0, tone: 'warn', icon: 'alert', title, detail: sentence(state.reason), action };
  }
  if (!state.stream) {
    const detail = 'Switch it on, start its LSL software, and pick it below.';
    return { step: 0, tone: 'plain', icon: 'wave', title: 'Connect the amplifier', detail };
  }
  if (atChance) {
    const title = 'This model is not reliable';
    const detail = 'It did not beat chance. Calibrate again, or use an earlier model below.';
    return { step: 2, tone: 'warn', icon: 'alert', title, detail, action: 'calibrate' };
  }
  const poor = state.stream.channels.filter(({ eeg, quality }) => eeg && quality !== 'ok').length;
  return state.decoder ? withModel(state, poor) : withoutModel(poor);
}

/**
 * @param {Calibration} calibration
 * @returns {Advice}
 */
function calibrating({ phase, trial, trials }) {
  const title = phase === 'paused' ? 'Calibration paused' : 'Calibrating';
  const detail = phase === 'training' ? 'Training the decoder.' : `Trial ${trial} of ${trials}.`;
  return { step: 2, tone: 'plain', icon: 'target', title, detail, action: 'cues' };
}

/**
 * @param {number} poor electrodes with a poor signal
 * @returns {Advice}
 */
function withoutModel(poor) {
  if (poor > 0) {
    const title = `Check ${counted(poor, 'electrode')}`;
    const detail = 'Mend those marked under Electrodes, then calibrate.';
    return { step: 1, tone: 'warn', icon: 'alert', title, detail };
  }
  const title = 'Ready to calibrate';
  const detail =
    'The signal is good. Next, the person imagines movements on cue for a few minutes.';
  return { step: 2, tone: 'good', icon: 'target', title, detail, action: 'calibrate' };
}

/**
 * @param {State} state
 * @param {number} poor electrodes with a poor signal
 * @returns {Advice}
 */
function withModel(state, poor) {
  if (state.state !== 'decoding') {
    const detail = 'Decoding starts in a moment.';
    return { step: 3, tone: 'plain', icon: 'clock', title: 'Warming up', detail };
  }
  if (poor > 0) {
    const title = `Decoding, but check ${counted(poor, 'electrode')}`;
    const detail = 'A poor signal can hold commands back.';
    return { step: 3, tone: 'warn', icon: 'alert', title, detail, action: 'play' };
  }
  const detail = 'Commands go to every connected game. For a new person, calibrate first.';
  return { step: 3, tone: 'good', icon: 'check', title: 'Decoding', detail, action: 'play' };
}

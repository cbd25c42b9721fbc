// What the therapist should know and do next, given a station's state.

import { movements } from '../page/exercises.js';
import { listed, sentence } from '../page/words.js';

/** @import { Calibration } from '/static/imago.js' */
/** @import { State } from './station.js' */

/**
 * @typedef {object} Advice
 * @property {number} step an index into STEPS
 * @property {'plain' | 'good' | 'warn' | 'bad'} tone
 * @property {string} icon
 * @property {string} title
 * @property {string} detail
 * @property {'calibrate' | 'cues' | 'play' | 'one-hand'} [action] the button to put first
 */

export const STEPS = ['Person', 'Amplifier', 'Electrodes', 'Play'];
const [AMPLIFIER, ELECTRODES, PLAY] = [1, 2, 3];

/** Causes of a hold that no other advice covers. */
const FAULTS = ['electrodes', 'old-signal'];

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
    return { step: AMPLIFIER, tone: 'bad', icon: 'unplugged', title: 'Signal lost', detail };
  }
  if (state.state === 'mismatch') {
    const title = state.stream ? 'The amplifier does not fit the model' : 'No amplifier is in use';
    const action = state.stream ? 'calibrate' : undefined;
    const detail = sentence(state.reason);
    return { step: AMPLIFIER, tone: 'warn', icon: 'alert', title, detail, action };
  }
  if (!state.stream) {
    const detail = 'Switch it on, start its LSL software, and pick it below.';
    return { step: AMPLIFIER, tone: 'plain', icon: 'wave', title: 'Connect the amplifier', detail };
  }
  if (FAULTS.includes(state.held_by ?? '')) {
    const detail = sentence(state.commands_held);
    return { step: ELECTRODES, tone: 'bad', icon: 'alert', title: 'Commands are on hold', detail };
  }
  if (atChance) return unreliable(state.classes);
  const poor = state.stream.channels.filter(({ eeg, quality }) => eeg && quality !== 'ok');
  const names = [...new Set([...state.lost_electrodes, ...poor.map(({ label }) => label)])];
  return names.length ? poorElectrodes(names, state.lost_electrodes) : ready(state);
}

/**
 * @param {Calibration} calibration
 * @returns {Advice}
 */
function calibrating({ phase, trial, trials }) {
  const title = phase === 'paused' ? 'Calibration paused' : 'Calibrating';
  const detail = phase === 'training' ? 'Training the decoder.' : `Trial ${trial} of ${trials}.`;
  return { step: PLAY, tone: 'plain', icon: 'target', title, detail, action: 'cues' };
}

/**
 * @param {string[]} classes of a model at chance
 * @returns {Advice}
 */
function unreliable(classes) {
  const several = movements(classes).length > 1;
  const detail = several
    ? 'The calibration could not tell the movements apart. One hand against rest is easier.'
    : 'The calibration was no better than chance. Play now starts afresh, and learns on the way.';
  const action = several ? 'one-hand' : 'play';
  return { step: PLAY, tone: 'warn', icon: 'alert', title: 'No control yet', detail, action };
}

/**
 * @param {string[]} names
 * @param {string[]} lost those that the decoder is doing without
 * @returns {Advice}
 */
function poorElectrodes(names, lost) {
  const title = `Check ${names.length === 1 ? 'electrode' : 'electrodes'} ${listed(names)}`;
  const meanwhile = lost.length ? ` Meanwhile Imago carries on without ${listed(lost)}.` : '';
  const detail = `The map below says what to do.${meanwhile}`;
  return { step: ELECTRODES, tone: 'warn', icon: 'alert', title, detail };
}

/**
 * @param {State} state
 * @returns {Advice}
 */
function ready({ decoder, person, stopped }) {
  if (stopped) {
    const detail = 'The signal is good, but nothing moves until the commands are resumed.';
    return { step: PLAY, tone: 'plain', icon: 'pause', title: 'Commands are stopped', detail };
  }
  let detail = 'The signal is good. After half a minute of rest the game begins, and Imago learns.';
  if (decoder && person)
    detail = `The signal is good. Imago carries on from what it knows of ${person}.`;
  else if (decoder)
    detail = 'Commands go to every connected game. Name a new person before they play.';
  return {
    step: PLAY,
    tone: 'good',
    icon: 'check',
    title: 'Ready to play',
    detail,
    action: 'play',
  };
}

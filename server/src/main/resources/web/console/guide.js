// The banner that says how things stand and what to do next, and the steps in the header.

import { pageAddress, UNAUTHORIZED } from '../page/connect.js';
import { byId, html, icon, set, setIcon, setText, show, whenChanged } from '../page/dom.js';
import { sentence } from '../page/words.js';
import { advise, STEPS } from './advice.js';

/** @import { Advice } from './advice.js' */
/** @import { Station } from './station.js' */

const LISTEN_ONLY = 'This token may only listen: no EEG, no files, no changes.';

const showSteps = whenChanged((/** @type {number} */ current) => {
  const items = STEPS.map((name, step) =>
    html(
      'li',
      { 'aria-current': step === current && 'step', class: step < current && 'done' },
      html('span', {}, step < current ? icon('check') : String(step + 1)),
      name,
    ),
  );
  byId('steps').replaceChildren(...items);
});

/** @param {Station} station */
export function mountGuide(station) {
  set(byId('play'), { href: pageAddress('/game', station.client.station) });
  station.watch((state) => {
    if (!station.client.connected) return;
    const advice = advise(state, station.atChance);
    if (station.listenOnly) render({ ...advice, detail: LISTEN_ONLY, action: undefined }, false);
    else render(advice, Boolean(state.stream) && advice.action !== 'cues');
    set(byId('panels'), { inert: false, 'data-listen-only': station.listenOnly });
  });
  station.client.on('status', ({ state, reason, code }) => {
    if (state !== 'disconnected') return;
    const [title, detail] = explain(code, reason);
    render({ step: -1, tone: 'bad', icon: 'unplugged', title, detail }, false);
    set(byId('panels'), { inert: true });
  });
}

/**
 * @param {Advice} advice
 * @param {boolean} canCalibrate
 */
function render(advice, canCalibrate) {
  set(byId('guide'), { 'data-tone': advice.tone });
  setIcon('guide-icon', advice.icon);
  setText('guide-title', advice.title);
  setText('guide-detail', advice.detail);
  showSteps(advice.step);
  show('play', advice.action === 'play');
  show('show-cues', advice.action === 'cues');
  set(byId('calibrate'), {
    hidden: !canCalibrate,
    class: advice.action === 'calibrate' && 'primary',
  });
}

/**
 * @param {number | undefined} code the HTTP status, if the service answered
 * @param {string | null | undefined} reason
 */
function explain(code, reason) {
  if (code === UNAUTHORIZED) return ['A token is needed', 'Give it with the Token button above.'];
  if (code) return ['Imago refused this page', sentence(reason)];
  return [
    'No connection to Imago',
    'Check that it is still running. This page reconnects by itself.',
  ];
}

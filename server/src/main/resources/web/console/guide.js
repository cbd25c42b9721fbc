// The banner that says how things stand and what to do next, and the steps in the header.

import { UNAUTHORIZED } from '../page/connect.js';
import { byId, html, icon, set, setIcon, setText, show, whenChanged } from '../page/dom.js';
import { oneHandLinks, playAddress } from '../page/play.js';
import { sentence } from '../page/words.js';
import { advise, STEPS, underWay } from './advice.js';

/** @import { Options } from '../page/options.js' */
/** @import { Advice } from './advice.js' */
/** @import { Station } from './station.js' */
/** @import { WhoCard } from './who.js' */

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

const showWarnings = whenChanged((/** @type {string[]} */ warnings) => {
  byId('warnings').replaceChildren(...warnings.map((text) => html('li', {}, sentence(text))));
  show('warnings', warnings.length);
});

/**
 * @param {Station} station
 * @param {Options} options
 * @param {WhoCard} who takes the banner's place while it has a question
 */
export function mountGuide(station, options, who) {
  const { client, session } = station;
  const offerOneHand = whenChanged((/** @type {unknown} */ offer) => {
    const links = oneHandLinks(session, session.model.classes, options.task.movement);
    byId('guide-offers').replaceChildren(...(offer ? links : []));
  });

  function update() {
    const { state, listenOnly } = station;
    if (!client.connected || !state) return;
    const advice = advise(state, session.model.atChance);
    const asking = who.asking && !listenOnly && !underWay(state.calibration);
    if (listenOnly) render({ ...advice, detail: LISTEN_ONLY, action: undefined }, false);
    else render(advice, Boolean(state.stream) && advice.action !== 'cues' && session.known);
    showQuestion(asking, advice.step);
    show('exercise', !asking && !listenOnly);
    set(byId('play'), { href: playAddress(session, options.task) });
    offerOneHand(advice.action === 'one-hand' && !listenOnly && [session.person, options.task]);
    showWarnings(state.warnings);
    set(byId('panels'), { inert: false });
    set(document.body, { 'data-listen-only': listenOnly });
  }

  station.watch(update);
  session.watch(update);
  who.watch(update);
  byId('exercise').addEventListener('change', update);
  client.on('status', ({ state, reason, code }) => {
    if (state !== 'disconnected') return;
    const [title, detail] = explain(code, reason);
    render({ step: -1, tone: 'bad', icon: 'unplugged', title, detail }, false);
    showQuestion(false, -1);
    offerOneHand(false);
    show('exercise', false);
    set(byId('panels'), { inert: true });
  });
}

/**
 * @param {boolean} asking
 * @param {number} step where things stand otherwise
 */
function showQuestion(asking, step) {
  show('who', asking);
  show('guide', !asking);
  showSteps(asking ? 0 : step);
}

/**
 * @param {Advice} advice
 * @param {boolean} canBegin whether a game or a calibration could start now
 */
function render({ tone, icon: symbol, title, detail, action }, canBegin) {
  set(byId('guide'), { 'data-tone': tone });
  setIcon('guide-icon', symbol);
  setText('guide-title', title);
  setText('guide-detail', detail);
  show('show-cues', action === 'cues');
  set(byId('calibrate'), { hidden: !canBegin, class: action === 'calibrate' && 'primary' });
  set(byId('play'), {
    hidden: !canBegin,
    class: action === 'play' ? 'button primary' : 'button',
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

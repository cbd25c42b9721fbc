// The cards of models and recordings.

import { button, byId, html, icon, setText, show, whenChanged } from '../page/dom.js';
import { STARTER } from '../page/exercises.js';
import { dateAndTime, describeClass, percent, sentence } from '../page/words.js';

/** @import { Station } from './station.js' */

/**
 * @typedef {{ name: string, decoder: string, classes: string[], cv_accuracy: number,
 *   above_chance: boolean, modified: string, active: boolean, report: unknown }} Model
 */
/** @typedef {{ name: string, bytes: number, modified: string }} Recording */

const PERIOD_MS = 15_000;

/** @param {Station} station */
export function mountFiles(station) {
  const record = byId('record', HTMLInputElement);
  let asked = 0;
  const showModels = whenChanged((/** @type {Model[]} */ models) => {
    byId('models').replaceChildren(...models.map((model) => modelRow(model, station)));
    show('no-models', models.length === 0);
  });
  const showRecordings = whenChanged((/** @type {Recording[]} */ recordings) => {
    byId('recordings').replaceChildren(...recordings.map((r) => recordingRow(r, station)));
    show('recordings', recordings.length);
    show('no-recordings', recordings.length === 0);
  });

  async function refresh() {
    const turn = ++asked;
    const [models, recordings] = await Promise.all(
      ['models', 'recordings'].map((resource) => station.read(resource)),
    );
    // An earlier answer may be of the person before.
    if (turn !== asked) return;
    if (models) showModels(models);
    if (recordings) showRecordings(recordings);
  }

  const refreshOnChange = whenChanged(refresh);
  station.beat.every(PERIOD_MS, () => station.state && refresh());
  station.watch(({ person, model, recording, calibration }) => {
    record.checked = recording.enabled;
    setText('recording-error', sentence(recording.error));
    show('recording-error', recording.error);
    refreshOnChange([person, model, recording.file, calibration?.result?.model]);
  });
  record.addEventListener('change', () => station.act('recording', { enabled: record.checked }));
}

/**
 * @param {Model} model
 * @param {Station} station
 */
function modelRow(model, station) {
  const { name, decoder, classes, cv_accuracy: accuracy } = model;
  const score = `${percent(accuracy)} correct${model.above_chance ? '' : ', no better than chance'}`;
  const facts = [
    decoder === STARTER ? 'Learns during play' : score,
    classes.map((label) => describeClass(label).name).join(', '),
    decoder,
    dateAndTime(model.modified),
  ];
  const report = {
    href: station.address('models', name, 'report'),
    target: '_blank',
    rel: 'noreferrer',
  };
  const use = () => station.act('select-model', { model: name });
  return row(
    name,
    facts,
    model.report ? html('a', { ...report, 'aria-label': `Report of ${name}` }, 'Report') : '',
    model.active ? tag('check', 'In use') : button('Use', { 'aria-label': `Use ${name}` }, use),
  );
}

/**
 * @param {Recording} recording
 * @param {Station} station
 */
function recordingRow({ name, bytes, modified }, station) {
  const facts = [`${(bytes / 1e6).toFixed(1)} MB`, dateAndTime(modified)];
  const current = station.state?.recording.file?.endsWith(name);
  const link = { href: station.address('recordings', name), download: name };
  const download = html('a', { ...link, 'aria-label': `Download ${name}` }, 'Download');
  return row(name, facts, current ? tag('ring', 'Recording') : '', download);
}

/**
 * @param {string} name
 * @param {string[]} facts
 * @param {(Node | string)[]} controls
 */
function row(name, facts, ...controls) {
  const detail = html('p', { class: 'soft' }, facts.join(' · '));
  return html('li', {}, html('div', {}, html('strong', {}, name), detail), ...controls);
}

/**
 * @param {string} symbol
 * @param {string} text
 */
function tag(symbol, text) {
  return html('span', { class: 'tag' }, icon(symbol), text);
}

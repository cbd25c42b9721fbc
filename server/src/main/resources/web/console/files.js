// The cards of models and recordings.

import { button, byId, html, icon, setText, show, whenChanged } from '../page/dom.js';
import { describeClass, percent, sentence } from '../page/words.js';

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
  const showModels = whenChanged((/** @type {Model[]} */ models) => {
    byId('models').replaceChildren(...models.map((model) => modelRow(model, station)));
    show('no-models', models.length === 0);
    station.atChance = models.some((model) => model.active && !model.above_chance);
  });
  const showRecordings = whenChanged((/** @type {Recording[]} */ recordings) => {
    const current = station.state?.recording.file;
    byId('recordings').replaceChildren(...recordings.map((r) => recordingRow(r, current)));
    show('recordings', recordings.length);
    show('no-recordings', recordings.length === 0);
  });

  async function refresh() {
    const [models, recordings] = await Promise.all(
      ['models', 'recordings'].map((resource) => station.read(resource)),
    );
    if (models) showModels(models);
    if (recordings) showRecordings(recordings);
  }

  const refreshOnChange = whenChanged(refresh);
  station.beat.every(PERIOD_MS, () => station.state && refresh());
  station.watch(({ model, recording, calibration }) => {
    record.checked = recording.enabled;
    setText('recording-error', sentence(recording.error));
    show('recording-error', recording.error);
    refreshOnChange([model, recording.file, calibration?.result?.model]);
  });
  record.addEventListener('change', () => station.act('recording', { enabled: record.checked }));
}

/**
 * @param {Model} model
 * @param {Station} station
 */
function modelRow(model, station) {
  const { name, decoder, classes, cv_accuracy: accuracy } = model;
  const facts = [
    `${percent(accuracy)} correct${model.above_chance ? '' : ', no better than chance'}`,
    classes.map((label) => describeClass(label).name).join(', '),
    decoder,
    date(model.modified),
  ];
  const report = { href: station.reportAddress(name), target: '_blank', rel: 'noreferrer' };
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
 * @param {string | null | undefined} current the file being written
 */
function recordingRow({ name, bytes, modified }, current) {
  const facts = [`${(bytes / 1e6).toFixed(1)} MB`, date(modified)];
  return row(name, facts, current?.endsWith(name) ? tag('ring', 'Recording') : '');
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

/** @param {string} instant */
function date(instant) {
  return new Date(instant).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

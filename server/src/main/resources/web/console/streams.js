// The amplifier card: the stream in use, or the streams to pick from.

import { request } from '/static/imago.js';
import { access } from '../page/access.js';
import { button, byId, html, onClick, setText, show, whenChanged } from '../page/dom.js';
import { counted, sentence } from '../page/words.js';

/** @import { Station } from './station.js' */

/**
 * @typedef {{ name: string, type: string, source_id: string, host: string, uid: string,
 *   rate: number, channels: number, profile: string, eeg: boolean }} Stream
 */

const DISCOVERY_PERIOD_MS = 2000;
const NONE_FOUND =
  'No amplifier in sight. It appears here a moment after its LSL software starts. ' +
  'If it does not, run “imago doctor”, which checks the network and the firewall.';

const showWarnings = whenChanged((/** @type {string[]} */ warnings) => {
  byId('stream-warnings').replaceChildren(...warnings.map((w) => html('li', {}, sentence(w))));
  show('stream-warnings', warnings.length);
});

/** @param {Station} station */
export function mountStreams(station) {
  let changing = false;
  const picking = () => changing || !station.state?.stream;

  function render() {
    const stream = station.state?.stream;
    if (stream || station.state?.state === 'mismatch') setText('picked', '');
    show('picker', picking());
    show('signal', !picking());
    show('change-stream', stream);
    setText('change-stream', changing ? 'Keep this one' : 'Change');
    setText('stream-facts', stream ? `${stream.name} · ${Math.round(stream.rate)} Hz` : '');
    showWarnings(stream?.warnings ?? []);
  }

  /** @param {string} stream */
  async function pick(stream) {
    const markers = byId('markers', HTMLSelectElement).value || undefined;
    if (!(await station.act('select-stream', { stream, markers }))) return;
    changing = false;
    setText('picked', `Connecting to ${stream}…`);
    render();
  }

  const showStreams = whenChanged((/** @type {Stream[]} */ streams) => list(streams, pick));
  station.watch(render);
  onClick('change-stream', () => {
    changing = !changing;
    render();
  });
  // Discovery floods the network with queries, so it runs only while the list is in view.
  station.beat.every(DISCOVERY_PERIOD_MS, async () => {
    if (!station.state || station.listenOnly || !picking()) return;
    await request('/v1/streams', access).then(showStreams, (error) => {
      showStreams([]);
      setText('no-streams', sentence(error.message));
    });
  });
}

/**
 * @param {Stream[]} streams
 * @param {(stream: string) => void} pick
 */
function list(streams, pick) {
  const amplifiers = streams.filter(({ eeg }) => eeg).sort((a, b) => a.name.localeCompare(b.name));
  const rows = amplifiers.map((stream) => row(stream, () => pick(identify(stream, amplifiers))));
  byId('streams').replaceChildren(...rows);
  setText('no-streams', NONE_FOUND);
  show('no-streams', amplifiers.length === 0);

  const markers = streams.filter(({ eeg, type }) => !eeg && /marker/i.test(type));
  const select = byId('markers', HTMLSelectElement);
  const chosen = select.value;
  select.replaceChildren(
    html('option', { value: '' }, 'Automatic'),
    html('option', { value: 'none', selected: chosen === 'none' }, 'None'),
    ...markers.map(({ name }) => html('option', { value: name, selected: name === chosen }, name)),
  );
  show('marker-choice', amplifiers.length && markers.length);
}

/**
 * The most lasting name that tells a stream from the others: two amplifiers of one make often share
 * a name, and a uid holds only until a restart.
 *
 * @param {Stream} stream
 * @param {Stream[]} all
 */
function identify(stream, all) {
  const names = (/** @type {Stream} */ s) => [s.name, `${s.name}@${s.host}`, s.source_id, s.uid];
  const taken = all.filter((other) => other !== stream).flatMap(names);
  return names(stream).find((name) => name && !taken.includes(name)) ?? stream.name;
}

/**
 * @param {Stream} stream
 * @param {() => void} pick
 */
function row(stream, pick) {
  const { name, channels, rate, profile, host } = stream;
  const facts = `${counted(channels, 'channel')} · ${Math.round(rate)} Hz · ${profile} · on ${host}`;
  return html(
    'li',
    {},
    html('div', {}, html('strong', {}, name), html('p', { class: 'soft' }, facts)),
    button('Use', { class: 'primary', 'aria-label': `Use ${name}` }, pick),
  );
}

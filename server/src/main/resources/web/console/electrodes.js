// The scalp map of signal quality, and what to do about each kind of fault.

import { byId, html, set, setText, show, svg, whenChanged } from '../page/dom.js';
import { listed } from '../page/words.js';
import { site } from './sites.js';

/** @import { Channel, Quality, Station } from './station.js' */

/** The radius, in the map's units, of the circle through Fpz, T7 and Oz. */
const RIM = 92;
const LARGEST_MARK = 16;

/**
 * Each fault has its own outline, drawn for a radius of 1, so that none is told by colour alone.
 *
 * @type {Record<Quality, { shape: string, tone: string, advice: string }>}
 */
const MARKS = {
  ok: { shape: 'M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0z', tone: 'good', advice: '' },
  noisy: { shape: 'M0-1.3 1.3 0 0 1.3-1.3 0z', tone: 'warn', advice: 'Part the hair, add gel.' },
  flat: { shape: 'M-1.15-.62h2.3v1.24h-2.3z', tone: 'bad', advice: 'Check the lead and plug.' },
  railed: { shape: 'M-1-1h2v2h-2z', tone: 'bad', advice: 'Press it back on the scalp.' },
  missing: {
    shape: 'M-1.2 0-.6-1.05H.6L1.2 0 .6 1.05H-.6z',
    tone: 'plain',
    advice: 'No values arrive.',
  },
};

/** @param {Station} station */
export function mountElectrodes(station) {
  const render = whenChanged((/** @type {Channel[]} */ channels) => {
    const good = channels.filter(({ quality }) => quality === 'ok').length;
    setText('electrodes-summary', channels.length ? `${good} of ${channels.length} good` : '');
    show('no-electrodes', channels.length === 0);
    drawScalp(channels);
    listUnplaced(channels.filter(({ label }) => !site(label)));
    listFaults(channels);
  });
  station.watch(({ stream, lost_electrodes: lost }) => {
    // The decoder knows the person's usual signal, so it can lose an electrode that looks sound.
    const judged = (/** @type {Channel} */ channel) =>
      channel.quality === 'ok' && lost.includes(channel.label)
        ? { ...channel, quality: /** @type {Quality} */ ('noisy') }
        : channel;
    render(stream?.channels.filter(({ eeg }) => eeg).map(judged) ?? []);
  });
}

/** @param {Channel[]} channels */
function drawScalp(channels) {
  const placed = channels.flatMap(({ label, quality }) => {
    const at = site(label);
    return at ? [{ name: at.name, x: RIM * at.x, y: RIM * at.y, quality }] : [];
  });
  const gaps = placed.flatMap((a) => placed.map((b) => Math.hypot(a.x - b.x, a.y - b.y)));
  const radius = gaps.reduce((r, gap) => (gap ? Math.min(r, 0.48 * gap) : r), LARGEST_MARK);
  const marks = placed.map(({ name, x, y, quality }) =>
    svg(
      'g',
      { transform: `translate(${x} ${y})` },
      svg('title', {}, `${name}: ${quality}`),
      mark(quality, radius),
      svg('text', { class: quality, 'font-size': radius * (name.length > 2 ? 0.8 : 1) }, name),
    ),
  );
  byId('scalp-sites', SVGGElement).replaceChildren(...marks);
  set(byId('scalp', SVGSVGElement), { hidden: placed.length === 0 });
}

/** @param {Channel[]} channels those whose labels name no site */
function listUnplaced(channels) {
  const chips = channels.map(({ label, quality }) => html('li', {}, key(quality), label));
  byId('unplaced').replaceChildren(...chips);
  show('unplaced', chips.length);
}

/** @param {Channel[]} channels */
function listFaults(channels) {
  const faults = /** @type {const} */ (['noisy', 'flat', 'railed', 'missing']).flatMap((fault) => {
    const names = channels.filter(({ quality }) => quality === fault).map(({ label }) => label);
    if (names.length === 0) return [];
    const what = html('strong', {}, `${listed(names)}: ${fault}.`);
    return html('li', {}, key(fault), html('p', {}, what, ` ${MARKS[fault].advice}`));
  });
  byId('faults').replaceChildren(...faults);
}

/**
 * @param {Quality} quality
 * @param {number} radius
 */
function mark(quality, radius) {
  const { shape, tone } = MARKS[quality];
  const transform = `scale(${radius})`;
  return svg('path', { d: shape, transform, class: `site ${quality}`, 'data-tone': tone });
}

/** @param {Quality} quality */
function key(quality) {
  const attributes = { class: 'key', viewBox: '-14 -14 28 28', role: 'img', 'aria-label': quality };
  return svg('svg', attributes, mark(quality, 10));
}

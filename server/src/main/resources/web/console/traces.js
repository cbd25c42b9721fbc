// Live EEG, a few channels at a time, newest at the right.

import uPlot from '/static/uplot/uPlot.esm.js';
import { byId, html } from '../page/dom.js';
import { site } from './sites.js';

/** @import { Station } from './station.js' */
/** @typedef {{ next: number, rate: number, labels: string[], samples: number[][] }} Signal */

const PERIOD_MS = 240;
const SECONDS = 5;
const ROWS = 8;
/** How far a trace may swing, in rows, so that a noisy one does not hide its neighbours. */
const CLIP = 0.6;
const LABEL_LENGTH = 7;

/** @param {Station} station */
export function mountTraces(station) {
  const traces = new Traces(byId('traces'));
  let next = 0;
  station.beat.every(PERIOD_MS, async () => {
    if (byId('signal').hidden || document.querySelector('dialog[open]')) return;
    /** @type {Signal | null} */
    const signal = await station.read(`signal?since=${next}`);
    if (!signal?.labels.length) return;
    next = signal.next;
    traces.add(signal);
  });
}

/**
 * Splits channels into groups that fit the plot, those nearest the hand areas (C3 and C4) first.
 *
 * @param {string[]} labels
 * @returns {number[][]} indices into the labels
 */
function groupChannels(labels) {
  const distance = labels.map(site).map((at) => (at ? Math.hypot(Math.abs(at.x) - 0.5, at.y) : 9));
  const order = [...labels.keys()].sort((a, b) => distance[a] - distance[b]);
  return Array.from({ length: Math.ceil(order.length / ROWS) }, (_, group) =>
    order.slice(group * ROWS, (group + 1) * ROWS).sort((a, b) => a - b),
  );
}

class Traces {
  #holder;
  #group = byId('trace-group', HTMLSelectElement);
  #scale = byId('trace-scale', HTMLSelectElement);
  /** @type {uPlot | null} */
  #plot = null;
  /** @type {string[]} */
  #labels = [];
  /** @type {number[][]} */
  #groups = [];
  /** @type {number[]} Seconds before now. */
  #times = [];
  /** @type {(number | null)[][]} Microvolts by channel, null where nothing has arrived. */
  #values = [];

  /** @param {HTMLElement} holder */
  constructor(holder) {
    this.#holder = holder;
    const rebuild = () => this.#build();
    this.#group.addEventListener('change', rebuild);
    this.#scale.addEventListener('change', () => this.#draw());
    new ResizeObserver(rebuild).observe(holder);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', rebuild);
  }

  /** @param {Signal} signal */
  add({ rate, labels, samples }) {
    const length = Math.round(SECONDS * rate);
    if (length !== this.#times.length || String(labels) !== String(this.#labels)) {
      this.#labels = labels;
      this.#times = Array.from({ length }, (_, i) => (i + 1 - length) / rate);
      this.#values = labels.map(() => Array(length).fill(null));
      this.#offerGroups();
      this.#build();
    }
    if (samples[0].length === 0) return;
    this.#values = this.#values.map((old, channel) => old.concat(samples[channel]).slice(-length));
    this.#draw();
  }

  get #shown() {
    return this.#groups[this.#group.selectedIndex] ?? [];
  }

  #offerGroups() {
    this.#groups = groupChannels(this.#labels);
    const options = this.#groups.map((group, page) => {
      const [first, last] = [group[0], group[group.length - 1]].map((i) => this.#labels[i]);
      return html('option', {}, `${page + 1}: ${group.length > 1 ? `${first} … ${last}` : first}`);
    });
    this.#group.replaceChildren(...options);
  }

  #build() {
    this.#plot?.destroy();
    this.#plot = null;
    const { clientWidth: width, clientHeight: height } = this.#holder;
    if (width === 0 || this.#shown.length === 0) return;
    const names = this.#shown.map((channel) => shorten(this.#labels[channel]));
    const options = { width, height, ...plotOptions(names, getComputedStyle(this.#holder)) };
    this.#plot = new uPlot(options, this.#data(), this.#holder);
  }

  #draw() {
    this.#plot?.setData(this.#data());
  }

  /** @returns {uPlot.AlignedData} row r centred on -r */
  #data() {
    const spacing = Number(this.#scale.value);
    const rows = this.#shown.map((channel, row) =>
      this.#values[channel].map((value) =>
        value === null ? null : Math.max(-CLIP, Math.min(CLIP, value / spacing)) - row,
      ),
    );
    return [this.#times, ...rows];
  }
}

/** @param {string} label */
function shorten(label) {
  const name = site(label)?.name ?? label;
  return name.length > LABEL_LENGTH ? `${name.slice(0, LABEL_LENGTH - 1)}…` : name;
}

/**
 * @param {string[]} names of the rows, from the top
 * @param {CSSStyleDeclaration} style the holder's, which carries the theme's colours
 * @returns {Omit<uPlot.Options, 'width' | 'height'>}
 */
function plotOptions(names, style) {
  const em = Math.round(parseFloat(style.fontSize));
  const axis = { stroke: style.color, font: `${em}px ${style.fontFamily}`, ticks: { show: false } };
  const line = {
    stroke: style.stroke,
    width: Math.max(1, Math.floor(em / 14)),
    points: { show: false },
    pxAlign: 0,
  };
  return {
    legend: { show: false },
    cursor: { show: false },
    padding: [0, em, 0, 0],
    scales: {
      x: { time: false, range: [-SECONDS, 0] },
      y: { range: [1 - CLIP - names.length, CLIP] },
    },
    series: [{}, ...names.map(() => line)],
    axes: [
      {
        ...axis,
        size: 1.5 * em,
        incrs: [1],
        grid: { stroke: style.borderTopColor, width: 1 },
        values: (_, seconds) => seconds.map((s) => (s ? `−${-s} s` : 'now')),
      },
      {
        ...axis,
        size: em * (1 + 0.62 * Math.max(...names.map((name) => name.length))),
        grid: { show: false },
        splits: () => names.map((_, row) => -row),
        values: () => names,
      },
    ],
  };
}

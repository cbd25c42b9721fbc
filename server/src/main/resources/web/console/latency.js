// The latency card: the delay from a window's last sample to its decision, against the budget.

import { fillBar } from '../page/bar.js';
import { byId, set, setText } from '../page/dom.js';
import { counted } from '../page/words.js';

/** @import { Station } from './station.js' */

/** @param {Station} station */
export function mountLatency(station) {
  station.watch(({ latency_us: latency, budget_ms: budget, decisions, late, skipped }) => {
    const share = decisions ? latency.p99 / 1000 / budget : 0;
    const verdict = share > 1 ? 'Over budget: close other programs' : 'Within budget';
    const counts = counted(decisions, 'decision') + (skipped ? `, ${skipped} skipped` : '');
    setText('latency-verdict', decisions ? `${verdict} · ${counts}` : 'No decisions yet');
    setText('latency-median', decisions ? milliseconds(latency.p50) : '–');
    setText('latency-tail', decisions ? milliseconds(latency.p99) : '–');
    setText('latency-budget', `${budget} ms`);
    setText('latency-late', decisions ? late.toLocaleString('en') : '–');
    set(byId('latency-bar'), { 'data-tone': share > 1 ? 'warn' : 'good' });
    fillBar(byId('latency-fill'), share);
  });
}

/** @param {number} microseconds */
function milliseconds(microseconds) {
  return `${(microseconds / 1000).toFixed(microseconds < 1000 ? 2 : 1)} ms`;
}

// Does an open console move the decisions' median latency? One run of the demo alternates periods
// with the console open and closed, in the order that cancels a steady drift.

import { setTimeout as sleep } from 'node:timers/promises';
import { openChromium } from '../../acceptance/browser/chromium.js';
import { freePorts, Programs, until } from '../../acceptance/browser/programs.js';
import { Imago } from '../../clients/javascript/imago.js';

const LIMIT = 0.1;
/** Left out after each change: the page's loading is not what an open console costs. */
const SETTLE_MS = 3000;

const [pairs, seconds, warmUpSeconds] = process.argv.slice(2).map(Number);

/**
 * @param {number[]} values
 * @param {number} share
 */
function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
}

/**
 * @param {string} url
 * @param {Imago} imago
 * @param {import('playwright-core').Page} page
 */
async function measure(url, imago, page) {
  /** @type {Record<string, number[]>} */
  const latencies = { closed: [], open: [] };
  await page.goto(url);
  await sleep(1000 * warmUpSeconds);
  for (let pair = 0; pair < pairs; pair++) {
    for (const side of pair % 2 ? ['open', 'closed'] : ['closed', 'open']) {
      await page.goto(side === 'open' ? url : 'about:blank');
      if (side === 'open') await page.locator('#traces canvas').waitFor();
      await sleep(SETTLE_MS);
      const stop = imago.on('decision', (decision) => latencies[side].push(decision.latency_us));
      await sleep(1000 * seconds);
      stop();
    }
  }
  return latencies;
}

const programs = new Programs();
const chromium = await openChromium({ viewport: { width: 1920, height: 1080 } });
const port = await freePorts();
const imago = new Imago({ url: `http://127.0.0.1:${port}` });
try {
  const { url } = await programs.service('demo', port, '--data', 'data');
  await until('the demo to decode', () => imago.state === 'decoding');
  const latencies = await measure(url, imago, chromium.page);
  console.log('| console | decisions | median, µs | 99th percentile, µs |\n|---|---|---|---|');
  for (const [side, values] of Object.entries(latencies)) {
    console.log(
      `| ${side} | ${values.length} | ${quantile(values, 0.5)} | ${quantile(values, 0.99)} |`,
    );
  }
  const ratio = quantile(latencies.open, 0.5) / quantile(latencies.closed, 0.5);
  console.log(`\nMedian open / closed: ${ratio.toFixed(3)} (limit: within ${100 * LIMIT}%)`);
  process.exitCode = Math.abs(ratio - 1) <= LIMIT ? 0 : 3;
} finally {
  imago.close();
  await chromium.close();
  await programs.close();
}

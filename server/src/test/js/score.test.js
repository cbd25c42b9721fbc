import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fisher, judge } from '../../main/resources/web/game/score.js';

/**
 * @param {string[]} sides
 * @param {Record<string, number>} outcomes how many rounds had each
 */
function verdict(sides, outcomes) {
  /** @type {any[]} */
  const rounds = Object.entries(outcomes)
    .flatMap(([outcome, count]) => Array(count).fill(outcome))
    .map((outcome, i) => {
      const side = sides[i % sides.length];
      return { side, label: ['still', 'moved'].includes(outcome) ? 'rest' : side, outcome };
    });
  return judge(rounds);
}

test('Fisher’s test gives the chances of the tea-tasting table', () => {
  assert.ok(Math.abs(fisher(4, 4, 0, 4) - 1 / 70) < 1e-12);
  assert.ok(Math.abs(fisher(3, 4, 1, 4) - 17 / 70) < 1e-12);
  assert.equal(fisher(0, 4, 0, 4), 1);
});

test('with one hand, control is catching more than the rest rounds explain', () => {
  const control = (/** @type {Record<string, number>} */ outcomes) =>
    verdict(['right'], outcomes).control;
  assert.equal(control({ caught: 16, missed: 4, still: 9, moved: 1 }), 'yes');
  assert.equal(control({ caught: 6, missed: 34, still: 18, moved: 2 }), 'no');
  assert.equal(control({ missed: 20, still: 10 }), 'no');
  assert.equal(control({ caught: 20, moved: 10 }), 'no', 'reacting to the screen');
  assert.equal(control({ caught: 4, still: 2 }), 'unknown');
  assert.equal(control({ caught: 7, missed: 3, still: 4, moved: 1 }), 'unknown');
});

test('with two hands, effort alone is not control', () => {
  const sides = ['left', 'right'];
  assert.equal(verdict(sides, { caught: 16, wrong: 2, missed: 2, still: 10 }).control, 'yes');
  const { control, detail } = verdict(sides, { caught: 10, wrong: 9, missed: 1, still: 10 });
  assert.equal(control, 'no');
  assert.match(detail, /cannot yet tell the left hand from the right/);
});

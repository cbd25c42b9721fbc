// Play now at real speed, each time with a new service and a new simulated person.

import { randomUUID } from 'node:crypto';
import { Clinic } from '../../acceptance/browser/clinic.js';
import { until } from '../../acceptance/browser/programs.js';

const LIMITS = { seconds: 90, clicks: 6, trying: 30, idle: 8 };

const [people, speed] = process.argv.slice(2, 4).map(Number);
const wholeGame = process.argv[4] === 'apples';

/**
 * @param {'tries' | 'never-tries'} effort
 * @param {'Left' | 'Right'} side
 * @returns {Promise<boolean>} whether the limits were met
 */
async function play(effort, side) {
  const person = randomUUID().slice(0, 8);
  const clinic = await Clinic.open(speed);
  try {
    await clinic.putCapOn(person, '--effort', effort);
    await until('the amplifier', async () => (await clinic.get('/v1/stations/default')).stream);
    const opened = performance.now();
    await clinic.page.goto(clinic.url);
    await clinic.admit(person, side);
    if (wholeGame) await clinic.chooseLength(2, 20);
    await clinic.playNow();
    const cells = [person, effort, side.toLowerCase()];
    let met = true;
    if (effort === 'tries') {
      await clinic.caught();
      const seconds = (performance.now() - opened) / 1000;
      cells.push(seconds.toFixed(0), String(clinic.clicks));
      met = seconds < LIMITS.seconds && clinic.clicks <= LIMITS.clicks;
    } else {
      cells.push('', '');
    }
    if (wholeGame) {
      const { caught, apples, moved, rests, verdict } = await clinic.summary();
      cells.push(`${caught} of ${apples}`, `${moved} of ${rests}`, verdict);
      const idle = caught <= LIMITS.idle && verdict === 'No control yet';
      met &&= effort === 'tries' ? caught >= LIMITS.trying : idle;
    }
    console.log(`| ${cells.join(' | ')} |`);
    return met;
  } finally {
    await clinic.close();
  }
}

const columns = ['person', 'effort', 'hand', 'first catch, s', 'clicks'];
if (wholeGame) columns.push('caught', 'closed at rest', 'summary');
console.log(`| ${columns.join(' | ')} |\n${'|---'.repeat(columns.length)}|`);
for (let i = 0; i < people; i++) {
  const side = i % 2 ? 'Left' : 'Right';
  if (!(await play('tries', side))) process.exitCode = 3;
  if (wholeGame && !(await play('never-tries', side))) process.exitCode = 3;
}

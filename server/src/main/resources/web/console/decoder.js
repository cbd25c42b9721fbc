// The decoder card: each class's probability and evidence, and the commands they lead to.

import { fillBar } from '../page/bar.js';
import { byId, html, icon, set, setIcon, setText, show, whenChanged } from '../page/dom.js';
import { movements } from '../page/exercises.js';
import { describeClass, percent, sentence } from '../page/words.js';

/** @import { Decision } from '/static/imago.js' */
/** @import { Station } from './station.js' */

const PERIOD_MS = 240;
const COMMAND_SHOWN_MS = 2500;
const HISTORY_LENGTH = 8;

/** @type {Record<string, string>} */
const HELD_BECAUSE = {
  warming: 'The filters are settling',
  artifact: 'Movement or noise in the signal',
  flat: 'The signal is flat',
  missing: 'Samples are missing',
};

/** @param {Station} station */
export function mountDecoder(station) {
  const { client } = station;
  /** @type {ReturnType<typeof classRow>[]} */
  let rows = [];
  /** @type {Decision | null} */
  let decision = null;
  /** @type {string | null} */
  let cue = null;
  let command = { label: '', confidence: 0, at: -Infinity };

  function render() {
    const trusted = decision?.quality === 'ok' ? decision : null;
    for (const row of rows) row.update(trusted);
    const held = station.session.status.commands_held;
    if (held && client.state === 'decoding') {
      announce('warn', 'pause', 'On hold', sentence(held));
    } else if (!decision) {
      announce('plain', 'pause', 'Not decoding', 'No commands are sent');
    } else if (performance.now() - command.at < COMMAND_SHOWN_MS) {
      const { name, icon: arrow } = describeClass(command.label);
      announce('good', arrow, name, `Command, confidence ${percent(command.confidence)}`);
    } else if (!trusted) {
      announce('warn', 'alert', 'On hold', HELD_BECAUSE[decision.quality] ?? decision.quality);
    } else {
      const detail = cue ? `Cued: ${describeClass(cue).name}` : 'Waiting for enough evidence';
      announce('plain', 'wave', 'No command', detail);
    }
  }

  const showClasses = whenChanged(
    (/** @type {{ classes: string[], person: unknown }} */ { classes }) => {
      rows = movements(classes).map(classRow);
      byId('classes').replaceChildren(...rows.map(({ element }) => element));
      byId('history').replaceChildren();
      show('readout', classes.length);
      show('no-decoder', classes.length === 0);
    },
  );
  client.on('hello', ({ classes, decoder, person }) => {
    cue = null;
    showClasses({ classes, person });
    setText('decoder-facts', decoder ?? '');
  });
  client.on('status', ({ state }) => {
    if (state !== 'decoding') decision = null;
    render();
  });
  client.on('decision', (message) => (decision = message));
  client.on('trial', ({ label }) => (cue = label));
  client.on('command', (message) => {
    command = { ...message, at: performance.now() };
    remember(message.label);
    render();
  });
  station.beat.every(PERIOD_MS, () => byId('stage', HTMLDialogElement).open || render());
}

/**
 * @param {string} tone
 * @param {string} symbol
 * @param {string} name
 * @param {string} detail
 */
function announce(tone, symbol, name, detail) {
  set(byId('command'), { 'data-tone': tone });
  setIcon('command-icon', symbol);
  setText('command-name', name);
  setText('command-detail', detail);
}

/** @param {string} label */
function remember(label) {
  const { name, icon: arrow } = describeClass(label);
  const title = `${name}, ${new Date().toLocaleTimeString()}`;
  const entry = html('span', { role: 'img', title }, arrow === 'ring' ? name : icon(arrow));
  const history = byId('history');
  history.prepend(entry);
  history.children[HISTORY_LENGTH]?.remove();
}

/** @param {string} label */
function classRow(label) {
  const { name, icon: arrow } = describeClass(label);
  const [value, probability, evidence] = [html('b'), html('i'), html('i')];
  const element = html(
    'li',
    {},
    html('h3', {}, icon(arrow), html('span', {}, name), value),
    html('span', { class: 'soft' }, 'Probability'),
    html('div', { class: 'bar', 'data-tone': 'plain' }, probability),
    html('span', { class: 'soft' }, 'Evidence'),
    html('div', { class: 'bar evidence', title: 'A full bar is a command' }, evidence),
  );
  return {
    element,
    /** @param {Decision | null} decision */
    update(decision) {
      setText(value, percent(decision?.probabilities[label]));
      fillBar(probability, decision?.probabilities[label] ?? 0);
      fillBar(evidence, decision?.evidence[label] ?? 0);
    },
  };
}

// The dialogs that add, edit, import and delete a person, and assign files to one.

import { button, html } from '../page/dom.js';
import { counted } from '../page/words.js';
import { addressOf, pathOf, send } from './routes.js';

/** @import { Person, StoredFile } from './routes.js' */

const SIDES = { '': 'None, or not known', left: 'Left', right: 'Right' };
const REFITS = {
  '': 'As the service is set',
  auto: 'auto',
  glrsq: 'glrsq',
  'dplm-mdm': 'dplm-mdm',
  off: 'Never',
};

export function addPerson() {
  const id = idInput({ required: true });
  const { fields, values } = details();
  const advice = html('p', { class: 'soft' }, 'Use a code such as P-017, and not a name.');
  ask('New person', 'Add', [field('ID', id), advice, ...fields], async () => {
    await open(await send('POST', '', { id: id.value.trim(), ...values() }));
  });
}

/** @param {Person} person */
export function editPerson(person) {
  const { fields, values } = details(person);
  const refit = choice(REFITS, person.refit_decoder);
  ask(
    `Edit ${person.id}`,
    'Save',
    [...fields, field('Refit between sessions', refit)],
    async () => {
      await send('PATCH', pathOf(person.id), { ...values(), refit_decoder: refit.value || null });
      location.reload();
    },
  );
}

export function importPerson() {
  const file = html('input', { type: 'file', accept: '.zip', required: true });
  const id = idInput({ placeholder: 'The one they had' });
  ask('Import a person', 'Import', [field('Exported zip', file), field('ID', id)], async () => {
    const query = id.value.trim() && `?${new URLSearchParams({ as: id.value.trim() })}`;
    await open(await send('POST', `/_import${query}`, file.files?.[0]));
  });
}

/** @param {Person} person */
export function deletePerson({ id, session_count: sessions }) {
  const typed = idInput({ required: true });
  const warning = `This removes ${counted(sessions, 'session')} and all models and recordings of ${id}, for good. Export first to keep a copy.`;
  const content = [html('p', {}, warning), field(`Type ${id} to confirm`, typed)];
  const dialog = ask(`Delete ${id}?`, 'Delete', content, async () => {
    if (typed.value.trim().toLowerCase() !== id.toLowerCase()) {
      throw new Error('That is not the ID, so nobody was deleted.');
    }
    await send('DELETE', pathOf(id));
    location.replace(addressOf('/people'));
  });
  dialog.querySelector('.primary')?.classList.add('danger');
}

/**
 * @param {Person} person
 * @param {StoredFile[]} files
 */
export function assignFiles({ id }, files) {
  const boxes = files.map(({ name }) => html('input', { type: 'checkbox', value: name }));
  const rows = files.map((file, i) => {
    const [station, , name] = file.name.split('/');
    const label = html('label', { class: 'check' }, boxes[i], name);
    return fileRow(label, file, station.replace('-', ' '));
  });
  const advice = `These were made with nobody chosen. Tick only what belongs to ${id} alone: it moves to their folder, and is deleted with them.`;
  const content = [html('p', {}, advice), html('ul', { class: 'files' }, ...rows)];
  ask(`Assign files to ${id}`, 'Assign', content, async () => {
    const chosen = boxes.filter((box) => box.checked).map((box) => box.value);
    if (chosen.length === 0) throw new Error('Tick at least one file.');
    await send('POST', pathOf(id, 'assign'), { files: chosen });
    location.reload();
  });
}

/**
 * @param {Node} title
 * @param {StoredFile} file
 * @param {string[]} more further facts
 */
export function fileRow(title, { bytes, modified }, ...more) {
  const time = new Date(modified).toLocaleString(undefined, {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  const facts = [time, `${(bytes / 1e6).toFixed(1)} MB`, ...more].join(' · ');
  return html('li', {}, title, html('span', { class: 'soft' }, facts));
}

/**
 * Shows a form. A refusal appears in it, with what was typed still there.
 *
 * @param {string} title
 * @param {string} verb
 * @param {Node[]} content
 * @param {() => Promise<void>} action
 */
function ask(title, verb, content, action) {
  const problem = html('p', { class: 'problem', role: 'alert', hidden: true });
  const submit = html('button', { class: 'primary' }, verb);
  const actions = html(
    'div',
    { class: 'actions' },
    submit,
    button('Cancel', {}, () => dialog.close()),
  );
  const form = html(
    'form',
    {},
    html('h2', { id: 'dialog-title' }, title),
    ...content,
    problem,
    actions,
  );
  /** @type {HTMLDialogElement} */
  const dialog = html('dialog', { 'aria-labelledby': 'dialog-title' }, form);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    submit.disabled = true;
    submit.textContent = 'Working…';
    action().catch((/** @type {Error} */ error) => {
      problem.textContent = error.message;
      problem.hidden = false;
      submit.disabled = false;
      submit.textContent = verb;
    });
  });
  dialog.addEventListener('close', () => dialog.remove());
  addEventListener('pagehide', () => dialog.close(), { once: true });
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @param {Response} reply with a person */
async function open(reply) {
  location.assign(addressOf('/people', (await reply.json()).id));
}

/** @param {Person} [person] */
function details(person) {
  const side = choice(SIDES, person?.affected_side);
  const note = html('textarea', { rows: 3, maxlength: 2000 }, person?.note ?? '');
  return {
    fields: [field('Affected side', side), field('Note', note)],
    values: () => ({ affected_side: side.value || null, note: note.value }),
  };
}

/**
 * @param {Record<string, string>} labels by value
 * @param {string | null} [chosen] offered even if it has no label
 */
function choice(labels, chosen) {
  const all = Object.entries(
    chosen && !(chosen in labels) ? { ...labels, [chosen]: chosen } : labels,
  );
  const select = html(
    'select',
    {},
    ...all.map(([value, label]) => html('option', { value }, label)),
  );
  select.value = chosen ?? '';
  return select;
}

/** @param {import('../page/dom.js').Attributes} attributes */
function idInput(attributes) {
  return html('input', {
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: 'false',
    ...attributes,
  });
}

/**
 * @param {string} label
 * @param {Node} control
 */
function field(label, control) {
  return html('label', { class: 'field' }, label, control);
}

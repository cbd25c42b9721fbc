// One person's progress, which is the body of their printable report, and what can be done with them.

import { byId, html, onClick, set, setText, show } from '../page/dom.js';
import { counted } from '../page/words.js';
import { assignFiles, deletePerson, editPerson, fileRow } from './dialogs.js';
import { linkTo, pathOf, read, send } from './routes.js';

/** @import { Person, StoredFile } from './routes.js' */

/** @param {string} id */
export async function showPerson(id) {
  /** @type {[Person & { recordings: StoredFile[] }, StoredFile[], Response]} */
  const [person, unassigned, report] = await Promise.all([
    read(pathOf(id)),
    read('/_unassigned'),
    send('GET', pathOf(id, 'report')),
  ]);
  const page = new DOMParser().parseFromString(await report.text(), 'text/html');
  document.title = page.title;
  byId('progress').replaceChildren(...page.body.children);

  set(byId('report'), { href: linkTo(id, 'report') });
  set(byId('csv'), { href: linkTo(id, 'sessions.csv') });
  set(byId('export'), { href: linkTo(id, 'export') });
  onClick('edit', () => editPerson(person));
  onClick('delete', () => deletePerson(person));
  onClick('assign', () => assignFiles(person, unassigned));
  show('assign', unassigned.length);

  const rows = person.recordings.map((file) =>
    fileRow(html('a', { href: linkTo(id, 'recordings', file.name) }, file.name), file),
  );
  byId('recordings').replaceChildren(...rows.reverse());
  setText('recording-count', counted(rows.length, 'recording'));
  show('files', rows.length);
  show('person', true);
}

// The list of people.

import { byId, html, onClick, setText, show } from '../page/dom.js';
import { counted } from '../page/words.js';
import { addPerson, importPerson } from './dialogs.js';
import { addressOf, read } from './routes.js';

/** @import { Person } from './routes.js' */

const PAGE = 25;

/** @param {(error: Error) => void} fail */
export async function showList(fail) {
  const search = byId('search', HTMLInputElement);
  let limit = PAGE;
  let asked = 0;

  async function refresh() {
    const turn = ++asked;
    const q = search.value.trim();
    /** @type {Person[]} */
    const people = await read(`?${new URLSearchParams({ q, limit: String(limit + 1) })}`);
    if (turn !== asked) return;
    byId('rows').replaceChildren(...people.slice(0, limit).map(row));
    show('table', people.length);
    show('more', people.length > limit);
    const none = q ? 'Nobody matches.' : 'Nobody yet. Add a person here, or in the console.';
    setText('empty', people.length ? '' : none);
  }

  onClick('add', addPerson);
  onClick('import', importPerson);
  onClick('more', () => {
    limit *= 4;
    return refresh().catch(fail);
  });
  search.addEventListener('input', () => refresh().catch(fail));
  const [files] = await Promise.all([read('/_unassigned'), refresh()]);
  setText(
    'unassigned',
    `Made with nobody chosen: ${counted(files.length, 'file')}. To assign them, open a person’s page.`,
  );
  show('unassigned', files.length);
  show('list', true);
}

/** @param {Person} person */
function row({ id, affected_side: side, note, station, session_count: count, last_session: last }) {
  const link = html('a', { href: addressOf('/people', id) }, id);
  const place = station ? html('small', {}, `At station ${station}`) : '';
  const day = last ? new Date(last).toLocaleDateString(undefined, { dateStyle: 'medium' }) : '–';
  const cells = [side ?? '–', String(count), day, note].map((text) => html('td', {}, text));
  return html('tr', {}, html('th', { scope: 'row' }, link, place), ...cells);
}

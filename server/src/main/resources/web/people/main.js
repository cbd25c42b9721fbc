// The people page: everyone, or with ?person=ID the progress of one.

import { byId, set, setText, show } from '../page/dom.js';
import { showList } from './list.js';
import { showPerson } from './person.js';
import { addressOf } from './routes.js';

const LINKS = {
  'to-console': '/',
  'to-game': '/game',
  'to-people': '/people',
  'to-list': '/people',
};

for (const [id, page] of Object.entries(LINKS)) set(byId(id), { href: addressOf(page) });
const person = new URLSearchParams(location.search).get('person');
(person ? showPerson(person) : showList(fail)).catch(fail);

/** @param {Error} error */
function fail({ message }) {
  setText('failure', message);
  show('failure', true);
}

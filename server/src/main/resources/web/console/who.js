// "Who is wearing the cap?": the people to choose from, and the form for a new one.

import { request } from '/static/imago.js';
import { access } from '../page/access.js';
import { button, byId, html, onClick, setText, show, whenChanged } from '../page/dom.js';
import { attempt } from '../page/notice.js';
import { dateAndTime, sentence } from '../page/words.js';

/** @import { Person } from '../page/exercises.js' */
/** @import { Station } from './station.js' */

const PEOPLE_SHOWN = 8;
const PERIOD_MS = 5000;

export class WhoCard {
  #station;
  /** Where this tab notes that it goes on without a name, so that it is asked only once. */
  #namelessKey;
  #changing = false;
  /** @type {(() => void)[]} */
  #watchers = [];
  #search = byId('who-search', HTMLInputElement);
  #form = byId('new-person', HTMLFormElement);
  #showPeople = whenChanged((/** @type {Person[]} */ people) => {
    byId('people').replaceChildren(...people.map((person) => this.#row(person)));
  });

  /** @param {Station} station */
  constructor(station) {
    this.#station = station;
    this.#namelessKey = `imago-nameless-${station.client.station}`;
    station.session.watch(() => this.#render());
    station.beat.every(PERIOD_MS, () => this.#list());
    this.#search.addEventListener('input', () => this.#list());
    this.#form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.#create();
    });
    onClick('change-person', () => this.#change(true));
    onClick('who-cancel', () => this.#change(false));
    onClick('who-end', () => this.#select(null));
    onClick('who-nobody', async () => {
      if (!(await this.#select(null))) return;
      sessionStorage.setItem(this.#namelessKey, 'yes');
      this.#render();
    });
  }

  get asking() {
    const { personId, status } = this.#station.session;
    const unnamed = !personId && !sessionStorage.getItem(this.#namelessKey);
    return this.#changing || unnamed || Boolean(status.ask_person);
  }

  /** @param {() => void} watcher called when the question may have come or gone */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  /** @param {boolean} changing */
  #change(changing) {
    this.#changing = changing;
    complain('');
    this.#render();
    if (changing) byId('who-title').focus();
  }

  #render() {
    const { personId, status } = this.#station.session;
    if (personId) sessionStorage.removeItem(this.#namelessKey);
    const why = status.ask_person
      ? `The signal was gone for a long while, so the session of ${status.ask_person} has ended.`
      : 'Each person has their own model, recordings and progress.';
    setText('who-detail', why);
    setText('who-end', `End the session of ${personId}`);
    setText('change-person', personId ? 'Change' : 'Choose');
    show('who-end', personId);
    show('who-nobody', !personId);
    show('who-cancel', personId);
    show('change-person', !this.asking);
    for (const watcher of this.#watchers) watcher();
    this.#list();
  }

  async #list() {
    if (!this.asking || this.#station.listenOnly || !this.#station.client.connected) return;
    const q = this.#search.value.trim();
    const query = new URLSearchParams({ q, limit: String(PEOPLE_SHOWN + 1) });
    /** @type {Person[] | null} */
    const people = await request(`/v1/people?${query}`, access).catch(() => null);
    if (!people || q !== this.#search.value.trim()) return;
    const last = this.#station.session.status.ask_person;
    people.sort((a, b) => Number(b.id === last) - Number(a.id === last));
    this.#showPeople(people.slice(0, PEOPLE_SHOWN));
    show('known-people', q || people.length);
    show('who-find', q || people.length > PEOPLE_SHOWN);
    show('nobody-found', people.length === 0);
  }

  /** @param {Person} person */
  #row({ id, affected_side: side, note, station, last_session: last }) {
    const elsewhere = station && station !== this.#station.client.station;
    const facts = [
      side && `${side} side`,
      elsewhere ? `now at ${station}` : last && dateAndTime(last),
      note,
    ];
    const choice = button('', { disabled: Boolean(elsewhere) }, () => this.#select(id));
    choice.append(
      html('strong', {}, id),
      html('span', { class: 'soft' }, facts.filter(Boolean).join(' · ')),
    );
    return html('li', {}, choice);
  }

  async #create() {
    const data = new FormData(this.#form);
    const id = String(data.get('person')).trim();
    const person = { id, affected_side: data.get('side') || null, note: data.get('note') };
    if (!(await attempt(() => request('/v1/people', access, person), complain))) return;
    this.#form.reset();
    await this.#select(id);
  }

  /** @param {string | null} person */
  async #select(person) {
    const changing = this.#changing;
    const accepted = await this.#station.act('select-person', { person }, complain);
    if (!accepted) return false;
    this.#search.value = '';
    if (changing) this.#change(false);
    return true;
  }
}

/** @param {string} problem empty for none */
function complain(problem) {
  setText('who-problem', sentence(problem));
  show('who-problem', problem);
}

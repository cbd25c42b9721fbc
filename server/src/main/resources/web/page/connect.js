// Connects a page to its station, and fills in the header that both pages share.

import { Imago, ImagoError, request } from '/static/imago.js';
import { access, askForToken } from './access.js';
import { byId, html, onClick, show } from './dom.js';
import { notify } from './notice.js';

export const UNAUTHORIZED = 401;

/** Resolves to a client of the station that the address names, or else of the first. */
export async function connect() {
  onClick('token', () => askForToken(false));
  show('token', access.token);
  const names = await stationNames();
  const station =
    new URLSearchParams(location.search).get('station') ??
    (names.includes('default') ? undefined : names[0]);
  const imago = new Imago({ ...access, station });
  offerStations(names, imago.station);
  imago.on('error', ({ message }) => notify(message));
  imago.on('status', ({ code }) => code === UNAUTHORIZED && demandToken());
  return imago;
}

/**
 * @param {'/' | '/game' | '/people'} page
 * @param {string} station
 * @param {Record<string, string>} [fields] the rest of the query
 */
export function pageAddress(page, station, fields = {}) {
  const query = String(
    new URLSearchParams(station === 'default' ? fields : { station, ...fields }),
  );
  return query ? `${page}?${query}` : page;
}

function demandToken() {
  show('token', true);
  askForToken(true);
}

/** @returns {Promise<string[]>} */
async function stationNames() {
  try {
    /** @type {{ name: string }[]} */
    const stations = await request('/v1/stations', access);
    return stations.map(({ name }) => name);
  } catch (error) {
    // Any other failure is reported by the client, which meets it next.
    if (error instanceof ImagoError && error.code === UNAUTHORIZED) demandToken();
    return [];
  }
}

/**
 * @param {string[]} names
 * @param {string} current
 */
function offerStations(names, current) {
  const choices = names.includes(current) ? names : [current, ...names];
  const select = byId('station', HTMLSelectElement);
  select.append(...choices.map((name) => html('option', { value: name }, name)));
  select.value = current;
  select.addEventListener('change', () => {
    location.search = String(new URLSearchParams({ station: select.value }));
  });
  show('stations', choices.length > 1);
  byId('to-console', HTMLAnchorElement).href = pageAddress('/', current);
  byId('to-game', HTMLAnchorElement).href = pageAddress('/game', current);
  byId('to-people', HTMLAnchorElement).href = pageAddress('/people', current);
}

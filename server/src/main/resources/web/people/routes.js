// The service's routes for people.

import { access, askForToken, withToken } from '../page/access.js';

/**
 * @typedef {{ id: string, affected_side: string | null, note: string, station: string | null,
 *   session_count: number, last_session: string | null, refit_decoder: string | null }} Person
 */
/** @typedef {{ name: string, bytes: number, modified: string }} StoredFile */

const UNAUTHORIZED = 401;
const FORBIDDEN = 403;

/**
 * Unlike the client's `request`, it has no time limit and takes a file, for imports.
 *
 * @param {string} method
 * @param {string} path below /v1/people
 * @param {object} [body] a file, or a value to send as JSON
 */
export async function send(method, path, body) {
  const headers = new Headers(access.token ? { Authorization: `Bearer ${access.token}` } : {});
  const isFile = body instanceof Blob;
  if (body) headers.set('Content-Type', isFile ? 'application/zip' : 'application/json');
  const request = { method, headers, body: isFile ? body : JSON.stringify(body) };
  const reply = await fetch(`/v1/people${path}`, request).catch(() => {
    throw new Error('Imago does not answer. Check that it is running.');
  });
  if (reply.ok) return reply;
  if (reply.status === UNAUTHORIZED || reply.status === FORBIDDEN) askForToken(true);
  const refusal = await reply.json().catch(() => null);
  throw new Error(refusal?.message ?? `The service answered ${reply.status}.`);
}

/** @param {string} path below /v1/people */
export async function read(path) {
  return (await send('GET', path)).json();
}

/** @param {string[]} names a person's ID, and what lies below it */
export function pathOf(...names) {
  return names.map((name) => `/${encodeURIComponent(name)}`).join('');
}

/** @param {string[]} names as for `pathOf` */
export function linkTo(...names) {
  return withToken(`/v1/people${pathOf(...names)}`);
}

/**
 * The address of a page, for the station that this one was opened from.
 *
 * @param {string} page
 * @param {string} [person]
 */
export function addressOf(page, person) {
  const station = new URLSearchParams(location.search).get('station');
  const query = String(
    new URLSearchParams({ ...(person && { person }), ...(station && { station }) }),
  );
  return query ? `${page}?${query}` : page;
}

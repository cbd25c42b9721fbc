/**
 * Outlines on a square of 24. They are kept in code, so that a cue waits for no download and the
 * sign for a lost connection needs no connection.
 *
 * @type {Record<string, string>}
 */
export const ICONS = {
  check: 'm5 12.5 4.5 4.5L19 7.5',
  alert: 'M12 3.5 2.5 20h19zM12 10v4.5m0 2.7v.1',
  unplugged:
    'M2 12h3m14 0h3M9 7.5v9H8a3 3 0 0 1-3-3v-3a3 3 0 0 1 3-3zm6 0v9h1a3 3 0 0 0 3-3v-3a3 3 0 0 0-3-3zM9 10h2m-2 4h2',
  clock: 'M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 7v5l3.5 2',
  wave: 'M2 12h4l2.5-7 4.5 14 3-10 1.5 3H22',
  pause: 'M9 5.5v13m6-13v13',
  target: 'M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 8v8m-4-4h8',
  cross: 'm7 7 10 10m0-10L7 17',
  plus: 'M12 3v18M3 12h18',
  dash: 'M7 12h10',
  left: 'M20 12H4m6.5-6.5L4 12l6.5 6.5',
  right: 'M4 12h16m-6.5-6.5L20 12l-6.5 6.5',
  up: 'M12 20V4m-6.5 6.5L12 4l6.5 6.5',
  down: 'M12 4v16m-6.5-6.5L12 20l6.5-6.5',
  stop: 'M8.3 3h7.4L21 8.3v7.4L15.7 21H8.3L3 15.7V8.3zM8 12h8',
  person: 'M8 7.5a4 4 0 1 0 8 0 4 4 0 1 0-8 0M4.5 21a7.5 6.5 0 0 1 15 0',
  ring: 'M5 12a7 7 0 1 0 14 0 7 7 0 1 0-14 0',
};

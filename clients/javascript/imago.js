// The Imago client for browsers and Node.js 20 or later: one file, no dependencies.
//
//   const imago = new Imago();
//   imago.on('command', ({ label }) => console.log(label));

/**
 * @typedef {'waiting' | 'warming' | 'decoding' | 'signal-lost' | 'mismatch' | 'calibrating'
 *   | 'disconnected'} StationState The service's states, and this client's own `disconnected`.
 */

/**
 * @typedef {object} Hello
 * @property {number} protocol
 * @property {string} station
 * @property {string[]} classes empty until there is a model
 * @property {string | null} decoder
 * @property {number | null} window_s
 * @property {number | null} hop_s
 * @property {number} budget_ms
 * @property {StationState} state
 * @property {boolean | null} [above_chance]
 * @property {string | null} [person] whose session it is
 * @property {'left' | 'right' | null} [affected_side]
 * @property {string | null} [model]
 * @property {boolean} [can_fire] whether the service takes `fire`, as the demo does
 */

/**
 * @typedef {object} Status
 * @property {StationState} state
 * @property {string | null} [reason]
 * @property {number} [code] when `disconnected` by a refusal, its HTTP status, such as 401
 * @property {string | null} [commands_held] why no command can fire for now
 * @property {string | null} [held_by] the same as a code, such as `stop` or `rest`
 * @property {boolean} [stopped] true from a Stop until it is resumed
 * @property {string[]} [lost_electrodes]
 * @property {string[]} [warnings]
 * @property {string | null} [ask_person] whose session has ended by itself
 * @property {string | null} [recording_error]
 */

/**
 * @typedef {object} Command
 * @property {number} seq
 * @property {string} label
 * @property {number} confidence
 * @property {number | null} [trial] the open trial's number; null outside one, as the next two are
 * @property {string | null} [cue] what that trial asks for
 * @property {boolean | null} [matches_cue] false in a rest trial
 * @property {boolean} [manual] fired by hand, in the demo
 */

/**
 * @typedef {object} Decision
 * @property {number} seq
 * @property {number} sample
 * @property {number} time
 * @property {string} label the likeliest class
 * @property {Record<string, number>} probabilities
 * @property {Record<string, number>} evidence from 0 to 1, where 1 is the command threshold
 * @property {'ok' | 'warming' | 'artifact' | 'flat' | 'missing'} quality
 * @property {number} latency_us
 * @property {boolean} late
 */

/**
 * @typedef {object} Adaptation
 * @property {'none' | 'recenter' | 'supervised'} mode
 * @property {boolean} learns whether the decoder can learn from trials
 * @property {boolean} paused
 * @property {string | null} [event]
 * @property {number} trials
 * @property {number | null} accuracy
 * @property {number | null} calibrated_accuracy
 */

/**
 * @typedef {object} CalibrationResult
 * @property {string} decoder
 * @property {string[]} classes
 * @property {number} trials
 * @property {number} cv_accuracy
 * @property {boolean} above_chance
 * @property {boolean} active false if the earlier model stays in use
 * @property {string} verdict
 * @property {string[]} [warnings]
 * @property {string} model
 */

/**
 * @typedef {object} Calibration
 * @property {'baseline' | 'cross' | 'cue' | 'imagery' | 'pause' | 'paused' | 'training' | 'done'
 *   | 'failed' | 'cancelled'} phase
 * @property {string} [label]
 * @property {number} trial
 * @property {number} trials
 * @property {string[]} [classes]
 * @property {'imagined' | 'attempted'} [movement]
 * @property {number} [duration_s]
 * @property {number} [progress]
 * @property {string} [step]
 * @property {string} [message]
 * @property {CalibrationResult} [result]
 */

/**
 * @typedef {object} Messages What a listener receives, by type.
 * @property {Hello} hello
 * @property {Status} status
 * @property {Decision} decision
 * @property {Command} command
 * @property {{ label: string | null, source: string, trial?: number }} trial
 * @property {{ level: number, follow: boolean }} difficulty
 * @property {{ session: any }} score
 * @property {Adaptation} adaptation
 * @property {Calibration} calibration
 * @property {{ message: string }} error
 */

/**
 * @typedef {object} Options
 * @property {string} [url] the console's address; `http://127.0.0.1:8750` unless given
 * @property {string} [station] `default` unless given
 * @property {string} [token]
 * @property {number} [maxAgeMs] a command or decision that has waited longer on its way, as in a
 *   frozen tab, is dropped; 500 unless given
 * @property {typeof WebSocket | null} [WebSocket] the platform's unless given. With none, as in
 *   Node.js 20, messages travel as JSON lines on the port after the console's.
 */

/** @typedef {{ write(text: string): void, close(): void }} Link */
/** @typedef {{ text(text: string): void, closed(): void }} LinkEvents */

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 2000;
const REQUEST_TIMEOUT_MS = 30_000;
const SILENT_SECONDS_LIMIT = 5;
const BEHIND_LIMIT_MS = 2000;
/** How fast the service's clock and this one may drift apart. */
const CLOCK_DRIFT = 0.001;

/** A request that the service refused, with its reason as the message. */
export class ImagoError extends Error {
  /**
   * @param {string} message
   * @param {number} code the HTTP status
   */
  constructor(message, code) {
    super(message);
    this.name = 'ImagoError';
    this.code = code;
  }
}

/** A connection to one station. It connects at once, and reconnects until it is closed. */
export class Imago {
  /** @type {StationState} Act on commands only while this is `decoding`. */
  state = 'disconnected';
  /** @type {string | null} Why the station is in that state. */
  reason = null;
  /** @type {string[]} The labels that commands can have. */
  classes = [];
  /** @type {string | null} Whose session it is. */
  person = null;
  /** @type {string | null} Why no command can fire for now. Pause the game unless this is null. */
  commandsHeld = 'Not connected.';

  #options;
  /** @type {Map<string, Set<(message: any) => void>>} */
  #listeners = new Map();
  /** @type {Link | null} */
  #link = null;
  /** Counts connections, so that a late event from an earlier one is ignored. */
  #attempt = 0;
  #retryMs = FIRST_RETRY_MS;
  #silentSeconds = 0;
  #delay = new Delay();
  #watchdog;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;

  /** @param {Options} [options] */
  constructor(options = {}) {
    this.#options = { WebSocket: globalThis.WebSocket, ...options };
    this.station = options.station ?? 'default';
    this.#connect();
    this.#watchdog = setInterval(() => this.#checkSilence(), 1000);
  }

  get connected() {
    return this.state !== 'disconnected';
  }

  /**
   * Calls the listener with each message of a type. A lost connection is a `status` too.
   *
   * @template {keyof Messages} T
   * @param {T} type
   * @param {(message: Messages[T]) => void} listener
   * @returns {() => void} removes the listener
   */
  on(type, listener) {
    const listeners = this.#listeners.get(type) ?? new Set();
    this.#listeners.set(type, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  /**
   * Says what the person is being asked to imagine, so that the model can learn from it.
   *
   * @param {string} label one of `classes`, or `rest`
   */
  startTrial(label) {
    return this.send('trial-start', { label });
  }

  endTrial() {
    return this.send('trial-end');
  }

  /** Ends a trial that was cut short, so that it is not learnt and is no miss. */
  abandonTrial() {
    return this.send('trial-end', { abandoned: true });
  }

  /** @param {string | null} person an ID, or null for nobody */
  selectPerson(person) {
    return this.send('select-person', { person });
  }

  /** Holds the station's commands, on every output and for every client, until resumed. */
  stopCommands() {
    return this.send('commands', { action: 'stop' });
  }

  resumeCommands() {
    return this.send('commands', { action: 'resume' });
  }

  /** @param {{ level?: number, follow?: boolean }} difficulty a level from 0 to 1 */
  setDifficulty(difficulty) {
    return this.send('difficulty', difficulty);
  }

  /**
   * Sends a message; a refusal comes back as an `error`. Nothing is kept for a later connection,
   * where it would label the wrong signal.
   *
   * @param {string} type
   * @param {object} [fields]
   * @returns {boolean} false if there is no connection
   */
  send(type, fields = {}) {
    if (this.connected) this.#link?.write(JSON.stringify({ ...fields, type }));
    return this.connected;
  }

  /**
   * Sends a message over HTTP, and resolves to the station's state once it has been acted on.
   *
   * @param {string} type
   * @param {object} [fields]
   * @throws {ImagoError} on a refusal
   */
  post(type, fields = {}) {
    return request(`${this.#path}/${type}`, this.#options, fields);
  }

  /**
   * Fetches the station's state, or a resource below it such as `models`.
   *
   * @param {string} [resource]
   * @throws {ImagoError} on a refusal
   */
  get(resource) {
    return request(resource ? `${this.#path}/${resource}` : this.#path, this.#options);
  }

  close() {
    clearInterval(this.#watchdog);
    clearTimeout(this.#retry);
    this.#hangUp();
    this.state = 'disconnected';
    this.commandsHeld = 'Not connected.';
  }

  get #path() {
    return `/v1/stations/${encodeURIComponent(this.station)}`;
  }

  #connect() {
    const attempt = this.#attempt;
    const { WebSocket: Socket, token } = this.#options;
    const url = address(`${this.#path}/events`, this.#options);
    /** @type {LinkEvents} */
    const events = {
      text: (text) => attempt === this.#attempt && this.#receive(text),
      closed: () => attempt === this.#attempt && this.#reconnect(),
    };
    this.#silentSeconds = 0;
    this.#delay = new Delay(this.#options.maxAgeMs);
    this.#link = Socket
      ? openWebSocket(Socket, url, token, events)
      : openLines(url, this.station, token, events);
  }

  #hangUp() {
    this.#attempt++;
    this.#link?.close();
    this.#link = null;
  }

  async #reconnect() {
    this.#hangUp();
    const attempt = this.#attempt;
    // A browser hides why a WebSocket was refused, so the reason is asked for over HTTP.
    const failure = this.connected ? null : await this.get().catch((error) => error);
    if (attempt !== this.#attempt) return;
    this.#retry = setTimeout(() => this.#connect(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
    const cause =
      failure instanceof ImagoError
        ? { reason: failure.message, code: failure.code }
        : { reason: `No connection to ${address('/', this.#options).origin}.` };
    if (this.connected || cause.reason !== this.reason) {
      this.#deliver({ type: 'status', state: 'disconnected', ...cause });
    }
  }

  /** A pulled cable closes no socket; it shows as silence where a greeting or decisions are due. */
  #checkSilence() {
    const due = this.#link && (this.state === 'decoding' || !this.connected);
    if (due && ++this.#silentSeconds > SILENT_SECONDS_LIMIT) this.#reconnect();
  }

  /** @param {string} text */
  #receive(text) {
    const message = parse(text);
    // Over TCP the default station speaks until the subscription to another has been read.
    const greeting = message?.type === 'hello' && message.station === this.station;
    if (!greeting && !(typeof message?.type === 'string' && this.connected)) return;
    this.#silentSeconds = 0;
    this.#retryMs = FIRST_RETRY_MS;
    const behindMs = this.#delay.observe(message.sent_ms);
    const perishable = message.type === 'command' || message.type === 'decision';
    if (behindMs === null || !perishable) this.#deliver(message);
    // A new connection sheds the backlog, and measures afresh after a clock has been set.
    else if (behindMs > BEHIND_LIMIT_MS) this.#reconnect();
  }

  /** @param {any} message */
  #deliver(message) {
    if (message.type === 'hello') {
      this.classes = message.classes;
      this.person = message.person ?? null;
    }
    if (message.type === 'status') this.commandsHeld = whyHeld(message);
    if (message.type === 'hello' || message.type === 'status') {
      this.state = message.state;
      this.reason = message.reason ?? null;
    }
    for (const listener of [...(this.#listeners.get(message.type) ?? [])]) listener(message);
  }
}

/** Tells late messages from timely ones, though the two clocks differ, by the shortest lag seen. */
class Delay {
  #maxAgeMs;
  #shortestLagMs = Infinity;
  #lastArrival = 0;
  /** @type {number | null} */
  #lateSince = null;

  constructor(maxAgeMs = 500) {
    this.#maxAgeMs = maxAgeMs;
  }

  /**
   * @param {unknown} sentMs when a message that has just arrived left, by the service's clock
   * @returns {number | null} for how long messages have been late, or null if this one is not
   */
  observe(sentMs) {
    if (typeof sentMs !== 'number') return null;
    const now = Date.now();
    const drift = CLOCK_DRIFT * Math.abs(now - this.#lastArrival);
    this.#lastArrival = now;
    this.#shortestLagMs = Math.min(now - sentMs, this.#shortestLagMs + drift);
    const late = now - sentMs - this.#shortestLagMs > this.#maxAgeMs;
    this.#lateSince = late ? (this.#lateSince ?? now) : null;
    return this.#lateSince === null ? null : now - this.#lateSince;
  }
}

/**
 * Calls any JSON route of the service, such as `/v1/stations`: a POST if there is a body.
 *
 * @param {string} path
 * @param {Options} [options]
 * @param {object} [body]
 * @returns {Promise<any>}
 * @throws {ImagoError} on a refusal
 */
export async function request(path, options = {}, body = undefined) {
  const headers = new Headers(body && { 'Content-Type': 'application/json' });
  if (options.token) headers.set('Authorization', `Bearer ${options.token}`);
  const reply = await fetch(address(path, options), {
    method: body ? 'POST' : 'GET',
    headers,
    body: body && JSON.stringify(body),
    keepalive: Boolean(body),
    signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
  });
  if (reply.ok) return reply.json();
  const reason = parse(await reply.text())?.message;
  throw new ImagoError(reason ?? `The service answered ${reply.status}.`, reply.status);
}

/**
 * @param {string} path
 * @param {Options} options
 */
function address(path, { url = 'http://127.0.0.1:8750' }) {
  return new URL(path, url);
}

/**
 * A lost connection has no `commands_held`, and nor has the status of an older service.
 *
 * @param {Status} status
 */
function whyHeld({ state, reason, commands_held: held }) {
  return held ?? (state === 'decoding' ? null : reason || state);
}

/** @param {string} text */
function parse(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/**
 * @param {typeof WebSocket} Socket
 * @param {URL} url
 * @param {string | undefined} token
 * @param {LinkEvents} events
 * @returns {Link}
 */
function openWebSocket(Socket, url, token, events) {
  if (token) url.searchParams.set('token', token);
  const socket = new Socket(url.href.replace(/^http/, 'ws'));
  socket.onmessage = ({ data }) => events.text(data);
  socket.onclose = socket.onerror = events.closed;
  return { write: (text) => socket.send(text), close: () => socket.close() };
}

/**
 * @param {URL} url
 * @param {string} station
 * @param {string | undefined} token
 * @param {LinkEvents} events
 * @returns {Link}
 */
function openLines(url, station, token, events) {
  const secure = url.protocol === 'https:';
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port || (secure ? 443 : 80)) + 1;
  // A computed name keeps bundlers for the browser from looking for the module.
  const module = `node:${secure ? 'tls' : 'net'}`;
  const opened = import(/* webpackIgnore: true */ /* @vite-ignore */ module).then((net) => {
    /** @type {import('node:net').Socket} */
    const socket = net.connect({ host, port });
    let partial = '';
    socket.setNoDelay().setEncoding('utf8').on('error', events.closed).on('close', events.closed);
    return socket.on('data', (chunk) => {
      const lines = (partial + chunk).split('\n');
      partial = lines.pop() ?? '';
      lines.forEach(events.text);
    });
  });
  /** @type {Link} */
  const link = {
    write: (text) => void opened.then((socket) => socket.write(`${text}\n`)),
    close: () => void opened.then((socket) => socket.end().unref()),
  };
  if (token) link.write(JSON.stringify({ type: 'auth', token, station }));
  else if (station !== 'default') link.write(JSON.stringify({ type: 'subscribe', station }));
  return link;
}

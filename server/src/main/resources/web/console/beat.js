/** @import { Imago } from '/static/imago.js' */

const IDLE_TICK_MS = 200;

/**
 * Runs the console's periodic work just after a decision has arrived, when the service is idle
 * until the next hop, so that a browser on the same machine does not delay the decoder. Without
 * decisions a timer stands in. Nothing runs while the page is hidden or disconnected.
 */
export class Beat {
  /** @type {{ periodMs: number, work: () => unknown, due: number }[]} */
  #tasks = [];
  #client;
  #lastDecision = -Infinity;

  /** @param {Imago} client */
  constructor(client) {
    this.#client = client;
    client.on('decision', () => {
      this.#lastDecision = performance.now();
      queueMicrotask(() => this.#tick());
    });
    setInterval(() => {
      if (performance.now() - this.#lastDecision > IDLE_TICK_MS) this.#tick();
    }, IDLE_TICK_MS);
  }

  /**
   * @param {number} periodMs
   * @param {() => unknown} work not started again before its promise, if any, has settled
   */
  every(periodMs, work) {
    this.#tasks.push({ periodMs, work, due: 0 });
  }

  #tick() {
    if (document.hidden || !this.#client.connected) return;
    const now = performance.now();
    for (const task of this.#tasks.filter(({ due }) => due <= now)) {
      task.due = Infinity;
      Promise.resolve()
        .then(task.work)
        .finally(() => (task.due = now + task.periodMs));
    }
  }
}

// The full-screen Graz paradigm. The service keeps the time and stamps the cues; this shows them.

import { underWay } from '../console/advice.js';
import { fillBar } from '../page/bar.js';
import { byId, onClick, set, setIcon, setText, show } from '../page/dom.js';
import { onPauseKey } from '../page/keys.js';
import { notify } from '../page/notice.js';
import { describeClass, percent, REST, sentence } from '../page/words.js';

/** @import { Calibration } from '/static/imago.js' */
/** @import { Station } from '../console/station.js' */

export class Stage {
  #station;
  #showResult;
  #dialog = byId('stage', HTMLDialogElement);
  /** @type {Calibration | null} */
  #now = null;
  /** Whether this is the screen that the person is watching, and not an onlooker's. */
  #presenting = false;
  /** Whether a message has arrived on this connection, which makes a polled state the older news. */
  #heard = false;

  /**
   * @param {Station} station
   * @param {(outcome: Calibration) => void} showResult
   */
  constructor(station, showResult) {
    this.#station = station;
    this.#showResult = showResult;
    station.client.on('calibration', (message) => {
      this.#heard = true;
      this.#update(message);
    });
    station.watch(({ calibration }) => this.#heard || this.#update(calibration));
    station.client.on('status', ({ state }) => {
      if (state === 'disconnected') this.#heard = false;
      this.#render();
    });
    this.#bindControls();
  }

  /** Makes this the person's screen. */
  present() {
    this.#presenting = true;
    this.#open();
    this.#render();
    // Refused where the browser forbids it; the dialog then fills the window instead.
    document.documentElement.requestFullscreen?.().catch(() => {});
  }

  get #cueing() {
    return underWay(this.#now) && this.#now?.phase !== 'paused' && this.#now?.phase !== 'training';
  }

  #bindControls() {
    onClick('show-cues', () => this.present());
    onClick('stage-pause', () => this.#act('pause'));
    onClick('stage-resume', () => {
      // Over the socket, so that the service pauses the cues if this page goes away.
      if (this.#station.client.send('calibration', { action: 'resume' })) this.present();
    });
    onClick('stage-finish', () => this.#act('finish'));
    onClick('stage-cancel', () => this.#act('cancel'));
    onClick('stage-hide', () => this.#dialog.close());
    onPauseKey(
      () => this.#dialog.open && this.#cueing,
      () => this.#act('pause'),
    );
    // A cue that nobody sees would be recorded as a trial all the same.
    const unseen = () => this.#presenting && this.#cueing && this.#act('pause');
    document.addEventListener('visibilitychange', () => document.hidden && unseen());
    document.addEventListener('fullscreenchange', () => document.fullscreenElement || unseen());
    this.#dialog.addEventListener('close', () => {
      unseen();
      this.#presenting = false;
      if (document.fullscreenElement) document.exitFullscreen();
    });
  }

  /** @param {string} action */
  #act(action) {
    return this.#station.act('calibration', { action });
  }

  #open() {
    byId('setup', HTMLDialogElement).close();
    if (underWay(this.#now) && !this.#dialog.open) this.#dialog.showModal();
  }

  /** @param {Calibration | null} calibration */
  #update(calibration) {
    const before = this.#now;
    this.#now = calibration;
    if (underWay(calibration)) {
      if (!underWay(before)) this.#open();
      this.#render();
      if (calibration?.phase === before?.phase || !this.#dialog.open) return;
      byId(calibration?.phase === 'paused' ? 'stage-resume' : 'stage-focus').focus();
    } else if (underWay(before)) {
      this.#dialog.close();
      if (!calibration) notify('Imago was restarted, which ended the calibration.');
      else if (calibration.phase !== 'cancelled') this.#showResult(calibration);
      else notify(calibration.message ?? 'The calibration was stopped.');
    }
  }

  #render() {
    if (!this.#now || !underWay(this.#now)) return;
    const { phase, trial, trials, progress = 0 } = this.#now;
    const { connected } = this.#station.client;
    const scene = connected ? describe(this.#now) : DISCONNECTED;
    setIcon('stage-arrow', scene.arrow ?? null);
    setIcon('stage-mark', scene.mark ?? null);
    set(this.#dialog, { 'data-phase': connected ? phase : 'paused', 'data-arrow': scene.arrow });
    setText('stage-person', this.#station.session.personId ?? '');
    setText('stage-title', scene.title);
    setText('stage-detail', scene.detail ?? '');
    show('stage-choices', connected && !this.#cueing);
    for (const id of ['stage-resume', 'stage-finish']) show(id, phase === 'paused');
    show('stage-pause', connected && this.#cueing);
    show('stage-hide', !connected || !this.#cueing || !this.#presenting);
    const training = phase === 'training';
    const count = trial > 0 ? `Trial ${trial} of ${trials}` : `${trials} trials to come`;
    setText('stage-count', training ? percent(progress) : count);
    fillBar(byId('stage-progress'), training ? progress : trial / trials);
  }
}

/** @typedef {{ title: string, detail?: string, mark?: string, arrow?: string }} Scene */

/** @type {Scene} */
const DISCONNECTED = {
  mark: 'unplugged',
  title: 'No connection to Imago',
  detail: 'Rest for now. This page reconnects by itself.',
};

/**
 * @param {Calibration} calibration
 * @returns {Scene}
 */
function describe({ phase, label = '', classes = [], movement, step, message }) {
  switch (phase) {
    case 'baseline':
      return { mark: 'ring', title: 'Relax', detail: 'Keep still, with your eyes on the circle.' };
    case 'cross':
      return { mark: 'plus', title: '' };
    case 'cue':
    case 'imagery': {
      const { icon: arrow, task } = describeClass(label, movement);
      // Against rest both cues take the same place, or a glance aside would tell them apart.
      if (classes.includes(REST)) return { mark: arrow, title: task };
      return { mark: 'plus', arrow, title: task };
    }
    case 'paused':
      return {
        mark: 'pause',
        title: 'Paused',
        detail:
          message && message !== 'Paused.' ? sentence(message) : 'The trials so far are kept.',
      };
    case 'training':
      return { mark: 'clock', title: 'Well done. Training the decoder…', detail: sentence(step) };
    default:
      return { title: 'Let go', detail: 'You may blink now.' };
  }
}

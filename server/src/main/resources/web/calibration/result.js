// The end of a calibration: the verdict, the report and what to do next.

import { pageAddress } from '../page/connect.js';
import { byId, onClick, set, setIcon, setText, show } from '../page/dom.js';
import { percent, sentence } from '../page/words.js';

/** @import { Calibration } from '/static/imago.js' */
/** @import { Station } from '../console/station.js' */

/**
 * @param {Station} station
 * @returns {(outcome: Calibration) => void} shows a calibration that is done or has failed
 */
export function mountResult(station) {
  const dialog = byId('result', HTMLDialogElement);
  set(byId('result-play'), { href: pageAddress('/game', station.client.station) });
  onClick('result-close', () => dialog.close());

  return ({ result, message }) => {
    const usable = Boolean(result?.above_chance);
    const score = `${percent(result?.cv_accuracy)} correct`;
    const title = usable ? `Calibrated: ${score}` : `Not reliable: ${score}`;
    set(byId('result-head'), { 'data-tone': usable ? 'good' : 'warn' });
    setIcon('result-icon', usable ? 'check' : 'alert');
    setText('result-title', result ? title : 'The calibration failed');
    // The verdict goes on with advice, which the report below sets out as a list.
    const verdict = sentence(result?.verdict.split('. ')[0] ?? message);
    const kept = result && !result.active ? ' The earlier model stays in use.' : '';
    setText('result-verdict', verdict + kept);
    set(byId('result-report'), {
      hidden: !result,
      src: result && station.reportAddress(result.model),
    });
    show('result-play', usable);
    set(byId('result-again'), { class: !usable && 'primary' });
    dialog.showModal();
    byId(usable ? 'result-play' : 'result-again').focus();
  };
}

// The end of a calibration: the verdict, its warnings, the report and what to do next.

import { byId, html, onClick, set, setIcon, setText, show } from '../page/dom.js';
import { oneHandLinks, playAddress } from '../page/play.js';
import { percent, sentence } from '../page/words.js';

/** @import { Calibration } from '/static/imago.js' */
/** @import { Station } from '../console/station.js' */

/**
 * @param {Station} station
 * @returns {(outcome: Calibration) => void} shows a calibration that is done or has failed
 */
export function mountResult(station) {
  const { session } = station;
  const dialog = byId('result', HTMLDialogElement);
  onClick('result-close', () => dialog.close());
  // A report must not stay up for the next person.
  let owner = session.personId;
  session.watch(() => owner !== session.personId && dialog.close());

  return ({ result, message, classes = [], movement = 'imagined' }) => {
    owner = session.personId;
    const usable = Boolean(result?.above_chance);
    const warnings = result?.warnings ?? [];
    const sound = usable && warnings.length === 0;
    const score = `${percent(result?.cv_accuracy)} correct`;
    const title = usable ? `Calibrated: ${score}` : `Not reliable: ${score}`;
    set(byId('result-head'), { 'data-tone': sound ? 'good' : 'warn' });
    setIcon('result-icon', sound ? 'check' : 'alert');
    setText('result-title', result ? title : 'The calibration failed');
    // The verdict goes on with advice, which the report below sets out as a list.
    const verdict = sentence(result?.verdict.split('. ')[0] ?? message);
    const kept = result && !result.active ? ' The earlier model stays in use.' : '';
    const offers = result && !usable ? oneHandLinks(session, classes, movement) : [];
    const easier = offers.length
      ? ' One hand against rest is easier, and needs no calibration.'
      : '';
    setText('result-verdict', verdict + kept + easier);
    byId('result-warnings').replaceChildren(...warnings.map((w) => html('li', {}, sentence(w))));
    show('result-warnings', warnings.length);
    set(byId('result-report'), {
      hidden: !result,
      src: result && station.address('models', result.model, 'report'),
    });
    byId('result-offers').replaceChildren(...offers);
    set(byId('result-play'), {
      hidden: !usable,
      href: playAddress(session, { classes, movement }),
    });
    set(byId('result-again'), { class: !usable && offers.length === 0 && 'primary' });
    dialog.showModal();
    (offers[0] ?? byId(usable ? 'result-play' : 'result-again')).focus();
  };
}

// What stays in sight on both pages: who is wearing the cap, and the Stop button.

import { addressOf } from '../people/routes.js';
import { button, byId, html, icon, onClick, set, setText, show } from './dom.js';
import { attempt, notify } from './notice.js';

/** @import { Session } from './session.js' */

const NOT_STOPPED = 'Stop did not reach Imago. Switch off any connected device by hand.';

/** @param {Session} session */
export function mountMasthead(session) {
  const { client } = session;
  const stop = () => {
    // The open socket is the quicker way; only the request tells whether it arrived.
    client.send('commands', { action: 'stop' });
    return attempt(
      () => client.post('commands', { action: 'stop' }),
      (reason) => notify(`${NOT_STOPPED} ${reason}`),
    );
  };
  // A modal dialog puts the masthead out of reach, so each has a Stop of its own.
  for (const holder of [byId('masthead'), ...document.querySelectorAll('dialog:not(.stage)')]) {
    const control = button('', { class: 'stop', title: 'Hold every command' }, stop);
    control.append(icon('stop'), html('span', {}, 'Stop'));
    holder.append(control);
  }
  // Resuming has its own button elsewhere, so that a second press of Stop cannot undo the first.
  onClick('resume-commands', () => attempt(() => client.post('commands', { action: 'resume' })));

  const name = html('a');
  const side = html('span', { class: 'soft' });
  byId('wearer').prepend(icon('person'), name, side);
  session.watch(() => {
    const id = session.personId;
    const affected = session.person?.affected_side;
    setText(name, id ?? 'No name');
    set(name, { href: id && addressOf('/people', id), title: id && `The progress of ${id}` });
    setText(side, affected ? `${affected} side affected` : '');
    show('wearer', session.hello);
    if (!client.connected) return;
    show('stopped', session.status.stopped);
    for (const label of document.querySelectorAll('.stop span')) {
      setText(label, session.status.stopped ? 'Stopped' : 'Stop');
    }
  });
}

import { setText, show } from './dom.js';
import { movements } from './exercises.js';
import { describeClass } from './words.js';

/** @import { Session } from './session.js' */

/**
 * Makes 1, 2 and so on fire the model's commands, where the service allows it: in the demo.
 *
 * @param {Session} session
 */
export function mountCommandKeys(session) {
  const labels = () => (session.hello?.can_fire ? movements(session.model.classes) : []);
  session.watch(() => {
    const keys = labels().map(
      (label, i) => `${i + 1} for ${describeClass(label).name.toLowerCase()}`,
    );
    setText('command-keys', `In the demo, keys fire commands: ${keys.join(', ')}.`);
    show('command-keys', keys.length);
  });
  document.addEventListener('keydown', ({ key, repeat, ctrlKey, altKey, metaKey, target }) => {
    const typing = target instanceof Element && target.matches('input, select, textarea');
    const label = labels()[Number(key) - 1];
    if (label && !(typing || repeat || ctrlKey || altKey || metaKey)) {
      session.client.send('fire', { label });
    }
  });
}

/**
 * Makes Space and Escape pause an activity.
 *
 * @param {() => unknown} running whether there is anything to pause; if not, the keys work as usual
 * @param {() => unknown} pause
 */
export function onPauseKey(running, pause) {
  document.addEventListener('keydown', (event) => {
    if (event.key !== ' ' && event.key !== 'Escape') return;
    // A key held down must not go on to press the Continue button that has just appeared.
    if (event.repeat || running()) event.preventDefault();
    if (!event.repeat && running()) pause();
  });
}

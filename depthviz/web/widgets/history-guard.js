// After Back or Forward, the server may still answer for a page that the browser has left, and that page would then
// be written into the history. Its entries are right as they are, so nothing is written until the visitor does something.

let isTravelling = false;

/** Whether the last thing that the visitor did was to go back or forward. */
export function hasTravelled() {
  return isTravelling;
}

/** It lasts as long as the tab, since a change of page takes every widget down for a moment. */
export function guardHistory() {
  const { pushState, replaceState } = history;
  const depart = () => {
    isTravelling = true;
  };
  const arrive = (event) => {
    isTravelling &&= Boolean(event.altKey || event.metaKey); // with an arrow, these are Back and Forward
  };
  addEventListener("popstate", depart, { capture: true });
  for (const action of ["click", "keydown", "input", "drop"]) addEventListener(action, arrive, { capture: true });
  history.pushState = (...given) => {
    if (!isTravelling) pushState.apply(history, given);
  };
  history.replaceState = (...given) => {
    if (!isTravelling) replaceState.apply(history, given);
  };
}

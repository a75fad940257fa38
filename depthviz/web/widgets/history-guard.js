// After Back or Forward, the server may still answer for a page that the browser has left, and Streamlit would then
// write that page into the history. So until the visitor does something, only the current page may be written.

const MOST_REMINDERS = 3; // for one move, in case a host gives the pages other addresses

let isTravelling = false;
let reminders = 0;

/** Whether the last thing that the visitor did was to go back or forward. */
export function hasTravelled() {
  return isTravelling;
}

/**
 * Streamlit can miss the last of several quick moves, and stay on a page that the address no longer names.
 * It is then told again. @param {string} page The title of the one that it shows.
 */
export function catchUp(page) {
  const isNamed = location.pathname.endsWith(page === "Explore" ? "/" : `/${page.toLowerCase()}`);
  if (isTravelling && !isNamed && reminders++ < MOST_REMINDERS) dispatchEvent(new PopStateEvent("popstate", { state: history.state }));
}

/** It lasts as long as the tab, since a change of page takes every widget down for a moment. */
export function guardHistory() {
  const { pushState, replaceState } = history;
  const depart = (event) => {
    isTravelling = true;
    if (event.isTrusted) reminders = 0;
  };
  const arrive = (event) => {
    isTravelling &&= event.altKey || event.metaKey; // with an arrow, these are Back and Forward
  };
  addEventListener("popstate", depart, { capture: true });
  addEventListener("click", arrive, { capture: true });
  addEventListener("keydown", arrive, { capture: true });
  history.pushState = (...given) => {
    if (!isTravelling) pushState.apply(history, given);
  };
  history.replaceState = (state, title, url) => {
    const staysOnPage = new URL(url ?? location.href, location.href).pathname === location.pathname;
    if (!isTravelling || staysOnPage) replaceState.call(history, state, title, url);
  };
}

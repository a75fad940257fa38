// The address bar is the record of the settings. This writes it, and tells app/inputs/address.py what that has missed.
import { store, stored } from "../core/storage.js";
import { onReconnection } from "../core/streamlit-internals.js";
import { LINK_VERSION, replaceQuery } from "../core/url.js";

// These outlast the widget, which a change of page takes down for a moment.
let knownTab = null; // the server's name for this tab, which is new after each loading and each restart
let knownQuery = null; // the settings as the server has them
let unheard = null; // the report that it has yet to answer
let hasTravelled = false; // whether Back or Forward came after the last click

/** @param {Event} event */
function noteAction({ type }) {
  hasTravelled = type === "popstate";
}

/** After a quick second Back, Streamlit would add an entry for the page that was left, and so wipe out those ahead. */
function declineLateEntry(event) {
  if (hasTravelled && event.navigationType === "push" && event.destination.sameDocument) event.preventDefault();
}

for (const type of ["popstate", "click"]) addEventListener(type, noteAction, { capture: true });
globalThis.navigation?.addEventListener("navigate", declineLateEntry);

/** Follows a clicked link to one of our pages without loading the app anew, which would lose a lesson's picture. */
export function followLink(event) {
  const link = event.target.closest("a[href]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  history.pushState({ hasSettings: true }, "", link.href);
  dispatchEvent(new PopStateEvent("popstate"));
}

function settingsInAddress() {
  const query = new URLSearchParams(location.search);
  for (const name of ["round", "v"]) query.delete(name);
  return String(query);
}

export class Address {
  #listening = new AbortController();

  constructor(_parent, report) {
    this.report = report;
    const { signal } = this.#listening;
    addEventListener("popstate", () => this.#noticeMove(), { signal });
    signal.addEventListener("abort", onReconnection(() => report("rerun", performance.now())));
  }

  update({ tab, query, page, heard, lacksData, choices }) {
    if (tab !== knownTab) this.#meet(tab, { isAsked: lacksData });
    this.#noticeMove();
    if (unheard && unheard.at !== heard) return this.report("missed", unheard);
    unheard = null;
    store("tab", tab);
    store("choices", choices);
    const isLate = hasTravelled && location.pathname.split("/").pop() !== page;
    if (!isLate) this.#write(query);
  }

  // At a loading the server has read the address itself. After a restart, Streamlit may have told it an old one.
  #meet(tab, { isAsked }) {
    const query = knownTab ? location.search.slice(1) : null;
    knownTab = tab;
    if (isAsked || stored("tab")) this.#tell(query);
  }

  // Streamlit makes an empty entry for each change of page, so only one that we have written holds settings.
  #noticeMove() {
    if (knownQuery === null || !history.state?.hasSettings || settingsInAddress() === knownQuery) return;
    knownQuery = settingsInAddress();
    this.#tell(location.search.slice(1));
  }

  #tell(query) {
    unheard = { tab: knownTab, earlier: stored("tab"), choices: stored("choices"), query, at: performance.now() };
    this.report("missed", unheard);
  }

  #write(query) {
    const round = new URLSearchParams(location.search).get("round");
    if (!history.state?.hasSettings) history.replaceState({ hasSettings: true }, "");
    replaceQuery(round ? { ...query, v: LINK_VERSION, round } : query);
    knownQuery = settingsInAddress();
  }

  destroy() {
    this.#listening.abort();
  }
}

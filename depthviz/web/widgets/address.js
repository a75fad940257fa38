// The widgets around a run's address: the address bar itself, the box to copy it from, and the video button.
import { button, el } from "../core/dom.js";
import { store, stored } from "../core/storage.js";
import { isIdle, onReconnection } from "../core/streamlit-internals.js";
import { LINK_VERSION, replaceQuery, shareLink } from "../core/url.js";
import { hasTravelled } from "./history-guard.js";

const ADDRESS_INTERVAL = 200; // milliseconds between looks at the address, since no event tells when it is replaced

const REMINDER_INTERVAL = 700; // milliseconds; longer than the server usually takes to answer
const MOST_NAMES = 5; // of a tab; the server may not have heard the latest few, if it was reloaded quickly

// Each loading of the page takes a new random name, under which the server keeps the tab's own data.
// It tells its earlier names too, so a reload and a duplicated tab both start from a copy.
const earlierNames = stored("names") ?? [];
const names = [crypto.getRandomValues(new Uint32Array(4)).join("-"), ...earlierNames].slice(0, MOST_NAMES);
store("names", names);

// Each entry of the history is stamped with the server's name for it, so that Back can ask for its settings again.
export class Address {
  #listening = new AbortController();
  #wasKnown = earlierNames.length > 0;
  #query = null; // as the server last gave it; after a restart, Streamlit would tell it the address that the page opened at
  #entry = null;
  #timer = setInterval(() => this.#remind(), REMINDER_INTERVAL);
  #awaited = null; // the entry that the server has yet to return to
  #page = ""; // the end of the path of the page that the server has sent; the first page has none
  #askedPath = null; // it is asked for once a move, since a host may serve the first page under a path of its own

  constructor(_parent, report) {
    this.report = report;
    const { signal } = this.#listening;
    addEventListener("popstate", (event) => this.#moved(event), { signal });
    signal.addEventListener("abort", onReconnection(() => this.#introduce()));
  }

  // With the time, because a report that repeats the last one is not passed on.
  #introduce() {
    this.report("tab", { names, wasKnown: this.#wasKnown, choices: stored("choices"), query: this.#query, at: performance.now() });
  }

  #moved({ isTrusted }) {
    this.#askedPath = isTrusted ? null : location.pathname;
    this.#returned();
  }

  // A move is lost if the next one interrupts the page, so it is repeated until the server is at this entry.
  #remind() {
    if (!hasTravelled() || !isIdle()) return;
    this.#awaited = null;
    const isOtherPage = location.pathname.split("/").pop() !== this.#page;
    if (isOtherPage && this.#askedPath !== location.pathname) dispatchEvent(new PopStateEvent("popstate", { state: history.state }));
    else this.#returned();
  }

  #returned() {
    const entry = history.state?.depthvizEntry;
    if (!entry || entry === (this.#awaited ?? this.#entry)) return;
    this.#awaited = entry;
    this.report("returned", { entry, query: location.search.slice(1), at: performance.now() });
  }

  update({ query, page, entry, knowsTab, choices }) {
    this.#page = page;
    if (!hasTravelled() && this.#awaited && this.#awaited !== entry) return;
    this.#awaited = null;
    this.#entry = entry;
    if (hasTravelled() && (history.state?.depthvizEntry ?? entry) !== entry) return;
    if (history.state?.depthvizEntry !== entry) history.replaceState({ ...history.state, depthvizEntry: entry }, "");
    const round = new URLSearchParams(location.search).get("round");
    replaceQuery(round ? { ...query, v: LINK_VERSION, round } : query);
    if (!knowsTab) return this.#introduce();
    store("choices", choices ?? null);
    this.#query = query;
    this.#wasKnown = true;
  }

  destroy() {
    clearInterval(this.#timer);
    this.#listening.abort();
  }
}

export class Video {
  #button = button("Save a video", () => this.#ask());
  #status = el("span", { class: "dv-soft", role: "status" }, "Plays the run once, and records it.");

  constructor(parent) {
    parent.replaceChildren(el("div", { class: "dv dv-controls" }, this.#button, this.#status));
  }

  update() {}

  // The player is another widget. It hears this event, and hands back a promise of the saved file.
  #ask() {
    document.dispatchEvent(new CustomEvent("dv-video", { detail: (saving) => this.#waitFor(saving) }));
  }

  async #waitFor(saving) {
    this.#button.disabled = true;
    this.#status.textContent = "Recording. Keep this tab in view.";
    try {
      await saving;
      this.#status.textContent = "Saved.";
    } catch (error) {
      this.#status.textContent = error.message;
    }
    this.#button.disabled = false;
  }
}

export class Share {
  #field = el("input", { readonly: "", "aria-label": "Link to this run", onfocus: () => this.#field.select() });
  #button = button("Copy link", () => this.#copy(), { class: "dv-main", "aria-live": "polite" });
  #timer = setInterval(() => this.update(), ADDRESS_INTERVAL);

  constructor(parent) {
    const controls = el("div", { class: "dv-controls" }, this.#field, this.#button);
    parent.replaceChildren(el("div", { class: "dv dv-share" }, controls));
  }

  update() {
    if (this.#field.value === shareLink()) return;
    this.#field.value = shareLink();
    this.#button.textContent = "Copy link";
  }

  async #copy() {
    this.#field.select();
    try {
      await navigator.clipboard.writeText(shareLink());
      this.#button.textContent = "Copied";
    } catch {
      // The clipboard is closed to pages served over plain HTTP, as in a classroom.
      this.#button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
    }
  }

  destroy() {
    clearInterval(this.#timer);
  }
}

// The Outliers page. The server holds the state, in app/outliers/review.py; this shows it and sends commands.
import { el, topOnPage, watchLook } from "../core/dom.js";
import { onReconnection } from "../core/streamlit-internals.js";
import { Backup } from "./backup.js";
import { Checklist } from "./checklist.js";
import { Picked } from "./picked.js";
import { PlotPanel } from "./plot-panel.js";
import { Table } from "./table.js";

/** @import { Payload, Send, SentBackup } from "./types.js" */

const MARGIN = 14; // pixels left under the widget
const LEAST_HEIGHT = 520;
const REPEAT_AFTER = 3000; // milliseconds without an answer, after which a report may have been lost
const BLUR_AFTER = 100; // milliseconds that a menu takes to close
const MENUS = "select, [role=combobox], [role=listbox], [role=menu], [role=dialog], [data-testid=stPopoverBody]";
const TAKES_LETTERS = `input:is([type=text], [type=search], [type=number], :not([type])), textarea, [contenteditable], ${MENUS}`;
const UPLOADER = "[data-testid=stFileUploader]";
const TAKES_ARROWS = "[role=slider], [role=tab], [role=radio], input:is([type=range], [type=radio])";

export class Inspector {
  /** @type {?Backup} */
  #backup = null;
  /** @type {?SentBackup} */
  #server = null;
  /** What the server's present session was given to go on from. @type {?{token: string}} */
  #restoring = null;
  #repeatTimer = 0;
  #listening = new AbortController();

  /** @param {HTMLElement} parent @param {(name: string, value: unknown) => void} report */
  constructor(parent, report) {
    this.report = report;
    /** @type {Send} */
    const send = (name, given) => this.#send(name, given);
    this.plot = new PlotPanel(send);
    this.table = new Table(send);
    this.picked = new Picked(send);
    this.checklist = new Checklist(send, (name, given) => this.picked.step(name, given));
    const left = el("div", { class: "dv-wide" }, this.plot.root, this.table.root);
    const right = el("div", { class: "dv-narrow" }, this.checklist.root, this.picked.root);
    this.root = el("div", { class: "dv dv-inspector" }, left, right);
    parent.replaceChildren(this.root);
    const { signal } = this.#listening;
    signal.addEventListener("abort", watchLook(this.root, () => this.#redraw()));
    signal.addEventListener("abort", onReconnection(() => this.#tell()));
    document.addEventListener("keydown", (event) => this.#key(event), { signal, capture: true });
    document.addEventListener("pointerup", leaveMenu, { signal, capture: true });
  }

  /** @param {string} name */
  #send(name, given = {}) {
    this.#backup?.add(name, given);
    this.root.setAttribute("aria-busy", "true");
    this.#tell();
  }

  // Everything that is unanswered goes out each time, with the time, because Streamlit drops a report that repeats.
  #tell() {
    clearTimeout(this.#repeatTimer);
    if (!this.#backup || !this.#server) return;
    const { token, stage, revision } = this.#server;
    const commands = this.#backup.state.waiting;
    if (stage !== "asking" && (stage !== "ready" || !commands.length)) return;
    if (stage === "asking" && this.#restoring?.token !== token) this.#restoring = { token, ...this.#backup.forRestoring() };
    const restoring = stage === "asking" ? this.#restoring : {};
    this.report("commands", { ...restoring, table: this.#backup.table, token, revision, commands: [...commands], at: performance.now() });
    this.#repeatTimer = setTimeout(() => this.#tell(), REPEAT_AFTER);
  }

  /** @param {Payload} payload */
  update(payload) {
    const before = this.#server;
    const isNew = payload.table !== this.#backup?.table;
    const backup = isNew || !this.#backup ? new Backup(payload.table) : this.#backup;
    const { token, stage } = payload.backup;
    this.#backup = backup;
    this.#server = payload.backup;
    if (stage === "ready") backup.update(payload);
    const news = { isCurrent: !backup.state.waiting.length, isNew: isNew || token !== before?.token };
    this.root.setAttribute("aria-busy", String(!news.isCurrent || stage !== "ready"));
    if (isNew) leaveControl();
    this.#fillWindow();
    this.checklist.update(payload);
    this.picked.update(payload, backup.isIncomplete);
    this.table.update(payload, news);
    this.plot.update(payload, news);
    if (token !== before?.token || stage !== before.stage) this.#tell();
  }

  #fillWindow() {
    this.root.style.setProperty("--dv-height", `${Math.max(LEAST_HEIGHT, innerHeight - topOnPage(this.root) - MARGIN)}px`);
  }

  #redraw() {
    this.#fillWindow();
    this.plot.scatter.draw();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const target = /** @type {Element} */ (event.target);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (target.closest(TAKES_LETTERS) && !target.closest(UPLOADER)) return;
    if (event.key.startsWith("Arrow") && target.closest(TAKES_ARROWS)) return;
    /** @type {Record<string, number | undefined>} */
    const ways = { arrowleft: -1, p: -1, arrowright: 1, n: 1 };
    /** @type {Record<string, (() => void) | undefined>} */
    const decisions = {
      k: () => this.picked.decide("keep", { movesOn: true }),
      d: () => this.picked.decide("drop", { movesOn: true }),
      b: () => this.picked.blank(),
      u: () => this.#send("undo"),
    };
    const key = event.key.toLowerCase();
    if (!(ways[key] || decisions[key]) || !this.root.isConnected) return;
    event.preventDefault();
    event.stopPropagation();
    if (ways[key]) this.#send("walk", { way: ways[key] });
    else if (!event.repeat) decisions[key]?.(); // a key that is held decides once
  }

  destroy() {
    clearTimeout(this.#repeatTimer);
    this.#listening.abort();
  }
}

/** A file that is dropped leaves the focus on "Upload", where an arrow key would choose another source. */
function leaveControl() {
  const control = document.activeElement;
  if (control instanceof HTMLElement && control.matches(TAKES_ARROWS)) control.blur();
}

/** A choice made with the mouse hands the keys back to the page. @param {Event} event */
function leaveMenu({ target }) {
  if (!(target instanceof Element) || !target.closest("[role=option]")) return;
  setTimeout(() => {
    const menu = document.activeElement;
    if (menu instanceof HTMLElement && menu.matches("[role=combobox][aria-expanded=false]")) menu.blur();
  }, BLUR_AFTER);
}

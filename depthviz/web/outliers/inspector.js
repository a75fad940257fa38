// The Outliers page. It posts commands to app/routes/commands.py, keeps the steps that they make, and shows the answer.
import { el, topOnPage, watchLook } from "../core/dom.js";
import { ask } from "../core/server.js";
import { Checklist } from "./checklist.js";
import { Picked } from "./picked.js";
import { PlotPanel } from "./plot-panel.js";
import { StoredSteps } from "./stored-steps.js";
import { Table } from "./table.js";

/** @import { Answer, Payload, Send } from "./types.js" */

const MARGIN = 14; // pixels left under the widget
const LEAST_HEIGHT = 520;
const REPEAT_AFTER = 3000; // milliseconds after a request that failed
const BLUR_AFTER = 100; // milliseconds that a menu takes to close
const MENUS = "select, [role=combobox], [role=listbox], [role=menu], [role=dialog], [data-testid=stPopoverBody]";
const TAKES_LETTERS = `input:is([type=text], [type=search], [type=number], :not([type])), textarea, [contenteditable], ${MENUS}`;
const UPLOADER = "[data-testid=stFileUploader]";
const TAKES_ARROWS = "[role=slider], [role=tab], [role=radio], input:is([type=range], [type=radio])";

export class Inspector {
  #steps = new StoredSteps("");
  #tab = ""; // the server's name for it, which a restart changes
  #stamp = ""; // of what the page last told
  #isNew = true; // whether nothing has yet been shown of this table
  #isDue = false; // whether there is reason for another request
  #isPosting = false;
  /** Names our request to make the page again, until the page has heard it. @type {?number} */
  #rerun = null;
  #listening = new AbortController();

  /** @param {HTMLElement} parent @param {(name: string, value: unknown) => void} report */
  constructor(parent, report) {
    this.report = report;
    /** @type {Send} */
    const send = (name, given) => this.#send(name, given);
    /** @type {Send} */
    const step = (name, given) => this.#send(name, { ...given, note: this.picked.takeNote() });
    this.plot = new PlotPanel(send);
    this.table = new Table(send);
    this.picked = new Picked(send, step);
    this.checklist = new Checklist(send, step);
    const left = el("div", { class: "dv-wide" }, this.plot.root, this.table.root);
    const right = el("div", { class: "dv-narrow" }, this.checklist.root, this.picked.root);
    this.root = el("div", { class: "dv dv-inspector dv-empty" }, left, right);
    parent.replaceChildren(this.root);
    const { signal } = this.#listening;
    signal.addEventListener("abort", watchLook(this.root, () => this.#redraw()));
    document.addEventListener("keydown", (event) => this.#key(event), { signal, capture: true });
    document.addEventListener("pointerup", leaveMenu, { signal, capture: true });
  }

  /** @param {{tab: string, table: string, stamp: string, heard: ?number}} page */
  update({ tab, table, stamp, heard }) {
    if (table !== this.#steps.table || tab !== this.#tab) {
      this.#tab = tab;
      this.#steps = new StoredSteps(table);
      this.#isNew = true;
      leaveControl();
    }
    if (heard === this.#rerun || stamp !== this.#stamp) this.#rerun = null;
    if (stamp !== this.#stamp) this.#post();
    this.#stamp = stamp;
    this.#fillWindow();
    this.#showBusy();
  }

  /** @param {string} name */
  #send(name, given = {}) {
    this.#steps.add(name, given);
    this.#post();
  }

  // One request at a time, so that answers come in order. Each carries all the commands that are unanswered.
  async #post() {
    this.#isDue = true;
    if (this.#isPosting) return;
    this.#isPosting = true;
    this.#showBusy();
    while (this.#isDue && !this.#listening.signal.aborted) {
      this.#isDue = false;
      const steps = this.#steps;
      const answer = await answerTo(steps).catch(() => setTimeout(() => this.#post(), REPEAT_AFTER));
      if (typeof answer === "object" && steps === this.#steps && !this.#listening.signal.aborted) this.#take(answer);
    }
    this.#isPosting = false;
    this.#showBusy();
  }

  /** @param {Answer} answer */
  #take(answer) {
    this.#steps.update(answer);
    if (answer.payload) this.#show(answer.payload);
    if (!answer.isPageStale) return;
    this.#rerun = performance.now();
    this.report("rerun", this.#rerun);
  }

  /** @param {Payload} payload */
  #show(payload) {
    const news = { isCurrent: !this.#steps.state.waiting.length, isNew: this.#isNew };
    this.#isNew = false;
    this.root.classList.remove("dv-empty");
    this.checklist.update(payload);
    this.picked.update(payload, this.#steps.isIncomplete);
    this.table.update(payload, news);
    this.plot.update(payload, news);
  }

  #showBusy() {
    this.root.ariaBusy = String(this.#isPosting || this.#isNew || this.#rerun !== null || this.#steps.state.waiting.length > 0);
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
      k: () => this.#send("decide", { do: "keep", moves_on: true, note: this.picked.takeNote() }),
      d: () => this.#send("decide", { do: "drop", moves_on: true, note: this.picked.takeNote() }),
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
    this.#listening.abort();
  }
}

/**
 * The server's answer to the waiting commands, or "page" if it is not yet at this table. If it has lost the steps, they are posted again.
 * @param {StoredSteps} steps @param {object} [stored] @returns {Promise<Answer | "page">}
 */
async function answerTo(steps, stored) {
  const body = JSON.stringify({ table: steps.table, edition: steps.edition, commands: steps.state.waiting, stored });
  const answer = await (await ask("commands", { method: "POST", body })).json();
  return answer === "steps" ? answerTo(steps, steps.forRestoring()) : answer;
}

/** Takes the focus from "Upload", where a dropped file leaves it and an arrow key would choose another source. */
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

// The Outliers page. The server holds the state, in app/outliers/review.py; this shows it and sends commands.
import { el, topOnPage, watchLook } from "../core/dom.js";
import { Concerns } from "./concerns.js";
import { Picked } from "./picked.js";
import { PlotPanel } from "./plot-panel.js";
import { Table } from "./table.js";

const MARGIN = 14; // pixels left under the widget
const LEAST_HEIGHT = 520;
const TAKES_LETTERS = "input:is([type=text], [type=search], [type=number], :not([type])), textarea, [contenteditable], [role=application]";
const TAKES_ARROWS = "select, [role=slider], [role=tab], [role=radio], input:is([type=range], [type=radio])";

export class Inspector {
  #sender = crypto.getRandomValues(new Uint32Array(2)).join("-");
  #sent = 0;
  #waiting = []; // commands that the server has not yet obeyed
  #table = null;
  #listening = new AbortController();

  constructor(parent, report) {
    this.report = report;
    const send = (name, given) => this.#send(name, given);
    this.plot = new PlotPanel(send);
    this.table = new Table(send);
    this.picked = new Picked(send);
    this.concerns = new Concerns(send, (...answer) => this.picked.declare(...answer));
    const left = el("div", { class: "dv-wide" }, this.plot.root, this.table.root);
    const right = el("div", { class: "dv-narrow" }, this.concerns.root, this.picked.root);
    this.root = el("div", { class: "dv dv-inspector" }, left, right);
    parent.replaceChildren(this.root);
    const { signal } = this.#listening;
    signal.addEventListener("abort", watchLook(this.root, () => this.#redraw()));
    document.addEventListener("keydown", (event) => this.#key(event), { signal, capture: true });
  }

  #send(name, given = {}) {
    this.#waiting.push({ number: ++this.#sent, table: this.#table, name, ...given });
    this.root.setAttribute("aria-busy", true);
    this.report("commands", { sender: this.#sender, commands: [...this.#waiting] });
  }

  update(screen) {
    this.#waiting = this.#waiting.filter(({ number }) => number > (screen.obeyed[this.#sender] ?? 0));
    const news = { isCurrent: !this.#waiting.length, isNew: screen.table !== this.#table };
    this.#table = screen.table;
    this.root.setAttribute("aria-busy", !news.isCurrent);
    this.#fillWindow();
    for (const part of [this.concerns, this.picked, this.table, this.plot]) part.update(screen, news);
  }

  #fillWindow() {
    this.root.style.setProperty("--dv-height", `${Math.max(LEAST_HEIGHT, innerHeight - topOnPage(this.root) - MARGIN)}px`);
  }

  #redraw() {
    this.#fillWindow();
    this.plot.scatter.draw();
  }

  // A closed menu keeps the focus after a choice, but nobody is typing in it then.
  #key(event) {
    const { target } = event;
    const isClosedMenu = target.matches("[role=combobox][aria-expanded=false]");
    if (event.ctrlKey || event.metaKey || event.altKey || (target.closest(TAKES_LETTERS) && !isClosedMenu)) return;
    if (event.key.startsWith("Arrow") && target.closest(TAKES_ARROWS)) return;
    const walk = (way) => () => this.#send("walk", { way });
    const action = {
      arrowleft: walk(-1),
      p: walk(-1),
      arrowright: walk(1),
      n: walk(1),
      k: () => this.picked.decide("keep", { movesOn: true }),
      d: () => this.picked.decide("drop", { movesOn: true }),
      b: () => this.picked.blank(),
      u: () => this.#send("undo"),
    }[event.key.toLowerCase()];
    if (!action || !this.root.isConnected) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  destroy() {
    this.#listening.abort();
  }
}

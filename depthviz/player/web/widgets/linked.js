// A figure beside the picked row and a table. Rows that are picked in either can be kept or dropped.
import { button, el, isTyping, lookOf, setText, topOnPage, watchLook } from "../core/dom.js";
import { whole } from "../core/numbers.js";
import { Figure } from "./figure.js";
import { Table } from "./table.js";

const PEEK = 52; // pixels left under the widget, so that what follows it shows
const LEAST_HEIGHT = 400;
const RECENT_VERDICTS = 50; // each report repeats so many, since the server may hear only the last report

export class Linked {
  #data = null;
  #chosen = new Set();
  #verdicts = [];
  #listening = new AbortController();
  #reason = el("p", { class: "dv-reason", role: "status" });
  #cells = el("ul", { class: "dv-cells", "aria-label": "The picked row's values", tabindex: 0 });
  #position = el("span", { class: "dv-soft" });
  #reading = el("span", { class: "dv-soft" });
  #undo = button("Undo", () => this.#judge("undo"), { title: "Key: U" });
  #steps = [
    button("←", () => this.#walk(-1), { "aria-label": "Previous flag", title: "Previous flag. Key: ← or P" }),
    button("→", () => this.#walk(1), { "aria-label": "Next flag", title: "Next flag. Key: → or N" }),
  ];

  constructor(parent, report) {
    this.report = report;
    this.table = new Table((index, adding) => this.#pick(adding ? [index, ...this.#chosen] : [index]));
    const left = el("div", { class: "dv-panel" });
    this.root = el("div", { class: "dv dv-linked" }, left, this.#sidePanel());
    parent.replaceChildren(this.root);
    this.figure = new Figure(left, report, (indices) => this.#pickAndReveal(indices));
    this.figure.saves.prepend(this.#reading);
    const { signal } = this.#listening;
    signal.addEventListener("abort", watchLook(this.root, () => this.#fillWindow()));
    document.addEventListener("keydown", (event) => this.#key(event), { signal });
  }

  #sidePanel() {
    const keep = button("Keep", () => this.#judge("keep"), { title: "Key: K, which also moves on" });
    const drop = button("Drop", () => this.#judge("drop"), { title: "Key: D, which also moves on" });
    const controls = el("div", { class: "dv-controls" }, keep, drop, this.#undo, this.#position, this.#steps);
    const hint = el("p", { class: "dv-soft dv-hint" }, "Keys: ← → walk the flags, K keeps, D drops. Or click or lasso rows.");
    return el("div", { class: "dv-panel" }, this.#reason, this.#cells, controls, hint, this.table.scroller, this.table.pager);
  }

  // `indices` and `places` give each table row's point and where it is drawn.
  update(data) {
    if (data.cloud !== this.#data?.cloud) {
      this.table.reset();
      this.#chosen = new Set([data.picked]);
    }
    this.#data = data;
    setText(this.#reading, data.reading);
    this.#undo.disabled = !data.undos;
    this.#show();
    this.figure.update(data);
    this.#fillWindow();
  }

  #fillWindow() {
    const height = Math.max(LEAST_HEIGHT, innerHeight - topOnPage(this.root) - PEEK);
    this.root.style.setProperty("--dv-height", `${height}px`);
    if (this.figure.plot.layout?.height !== this.figure.frame.clientHeight) this.figure.draw();
  }

  #key(event) {
    const isForAnother = isTyping(event.target) || event.target.closest("[role=slider], [role=tab], [role=radio], input");
    if (!this.#data || isForAnother || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.toLowerCase();
    const way = { arrowleft: -1, p: -1, arrowright: 1, n: 1 }[key];
    const verdict = { k: "keep", d: "drop", u: "undo" }[key];
    if (!way && !verdict) return;
    event.preventDefault();
    if (verdict) this.#judge(verdict);
    const isLast = this.#flagNumber() === this.#data.flags.length - 1;
    if (way) this.#walk(way);
    else if (verdict !== "undo" && this.#flagNumber() >= 0 && !isLast) this.#walk(1);
  }

  // From 0, or -1 if the picked rows are not one flagged row.
  #flagNumber() {
    return this.#chosen.size === 1 ? this.#data.flags.indexOf([...this.#chosen][0]) : -1;
  }

  #walk(way) {
    const { flags } = this.#data;
    if (!flags.length) return;
    const number = this.#flagNumber();
    this.#pickAndReveal([number < 0 ? flags[0] : flags.at((number + way) % flags.length)]);
  }

  #pickAndReveal(indices) {
    this.#pick(indices);
    this.table.reveal(indices[0]);
  }

  #pick(indices) {
    this.#chosen = new Set(indices);
    this.report("picked", { cloud: this.#data.cloud, index: indices[0] });
    this.#show();
    this.figure.draw();
  }

  #judge(verdict) {
    const name = crypto.getRandomValues(new Uint32Array(2)).join("-");
    const latest = { name, cloud: this.#data.cloud, verdict, indices: [...this.#chosen] };
    this.#verdicts = [...this.#verdicts.slice(-RECENT_VERDICTS), latest];
    this.report("verdicts", this.#verdicts);
  }

  #show() {
    const data = this.#data;
    const chosen = this.#chosen;
    const isExplained = chosen.size === 1 && chosen.has(data.picked);
    const waiting = chosen.size > 1 ? `${whole(chosen.size)} rows are picked.` : "…";
    setText(this.#reason, isExplained ? data.reason : waiting);
    this.#cells.replaceChildren(...(isExplained ? data.cells.map(cellOf) : []));
    this.#cells.scrollTop = (this.#cells.querySelector(".dv-suspect")?.offsetTop ?? 0) - this.#cells.clientHeight / 3;
    const number = this.#flagNumber();
    setText(this.#position, number < 0 ? "" : `Flag ${whole(number + 1)} of ${whole(data.flags.length)}`);
    for (const step of this.#steps) step.disabled = !data.flags.length;
    this.figure.extraTraces = [this.#rings()];
    this.table.show(data, chosen);
  }

  #rings() {
    const { places, indices } = this.#data;
    const picked = places.filter((_, k) => this.#chosen.has(indices[k]));
    const [x, y, z] = places[0].map((_, axis) => picked.map((place) => place[axis]));
    const size = (picked.length > 1 ? 12 : 22) * (z ? 0.65 : 1);
    const marker = { symbol: "circle-open", size, color: lookOf(this.root).ink, line: { width: 2 } };
    return { type: z ? "scatter3d" : "scatter", x, y, z, mode: "markers", marker, name: "picked", hoverinfo: "skip" };
  }

  destroy() {
    this.#listening.abort();
    this.figure.destroy();
  }
}

function cellOf({ name, value, expected }) {
  const label = el("span", { class: "dv-soft" }, name);
  if (!expected) return el("li", {}, label, " ", value);
  return el("li", { class: "dv-suspect" }, label, " ", el("b", {}, value), `, expected about ${expected}`);
}

// A sortable table in pages. Its rows can be picked.
import { button, el } from "../core/dom.js";
import { short, whole } from "../core/numbers.js";

/** @typedef {{name: string, values: Array<string|number>, digits?: number}} Column */

const PAGE = 100;

export class Table {
  // `picked(index, adding)` hears a click on a row.
  constructor(picked) {
    Object.assign(this, { picked, scroller: el("div", { class: "dv-table" }), pager: el("div", { class: "dv-saves" }) });
    this.reset();
  }

  reset() {
    [this.sort, this.start] = [{ name: "outlyingness", way: -1 }, 0];
  }

  order() {
    const { values } = this.data.columns.find(({ name }) => name === this.sort.name) ?? this.data.columns[0];
    const compare = (a, b) => (typeof values[a] === "string" ? values[a].localeCompare(values[b]) : values[a] - values[b]);
    return [...values.keys()].sort((a, b) => this.sort.way * compare(a, b));
  }

  sortBy(name) {
    [this.sort, this.start] = [{ name, way: this.sort.name === name ? -this.sort.way : 1 }, 0];
    this.show();
    this.scroller.querySelector("[aria-sort] button").focus();
  }

  /** @param {{columns: Column[], indices: number[], dropped: boolean[]}} data */
  show(data = this.data, chosen = this.chosen) {
    Object.assign(this, { data, chosen });
    const [order, focused] = [this.order(), this.scroller.querySelector("tbody :focus")?.dataset.index];
    const heads = data.columns.map(({ name }) => {
      const sorted = this.sort.name === name && { "aria-sort": this.sort.way > 0 ? "ascending" : "descending" };
      return el("th", { scope: "col", ...sorted }, button(name, () => this.sortBy(name), { title: `Sort by ${name}` }));
    });
    const rows = order.slice(this.start, this.start + PAGE).map((place) => this.row(place));
    this.scroller.replaceChildren(el("table", {}, el("thead", {}, el("tr", {}, heads)), el("tbody", {}, rows)));
    this.scroller.querySelector(`[data-index="${focused}"]`)?.focus({ preventScroll: true });
    const turn = (name, step) => button(name, () => this.turnTo(this.start + step), order[this.start + step] === undefined ? { disabled: "" } : {});
    const count = `${whole(this.start + 1)} to ${whole(this.start + rows.length)} of ${whole(order.length)}`;
    this.pager.replaceChildren(el("span", { class: "dv-soft" }, count), turn("Previous", -PAGE), turn("Next", PAGE));
  }

  reveal(index) {
    const place = this.order().indexOf(this.data.indices.indexOf(index));
    if (place < 0) return;
    this.start = place - (place % PAGE);
    this.show();
    this.scroller.scrollTop = this.scroller.querySelector(`[data-index="${index}"]`).closest("tr").offsetTop - this.scroller.clientHeight / 2;
  }

  turnTo(start) {
    this.start = start;
    this.show();
    this.scroller.scrollTop = 0;
    this.pager.querySelector("button:enabled").focus();
  }

  row(place) {
    const { columns, indices, dropped } = this.data;
    const [number, ...rest] = columns.map(({ values, digits }) => (digits ? short(values[place], digits) : String(values[place])));
    const first = button(number, () => {}, { "aria-label": `Pick row ${number}`, "data-index": indices[place] });
    const state = { ...(this.chosen.has(indices[place]) && { "aria-current": "true" }), ...(dropped[place] && { class: "dv-flagged" }) };
    const onclick = (event) => this.picked(indices[place], event.shiftKey || event.ctrlKey || event.metaKey);
    return el("tr", { onclick, ...state }, el("td", {}, first), rest.map((cell) => el("td", { title: cell }, cell)));
  }
}

// A sortable table in pages. Its rows can be picked.
import { button, el } from "../core/dom.js";
import { short, whole } from "../core/numbers.js";

/** @typedef {{name: string, values: Array<string|number|null>, digits?: number, sortsFirst?: boolean}} Column */

const PAGE = 100; // rows

export class Table {
  scroller = el("div", { class: "dv-table" });
  pager = el("div", { class: "dv-saves" });
  #data = null;
  #chosen = new Set();
  #sort = null; // until a heading is clicked, the rows fall by the column that sorts first
  #start = 0;

  // `picked(index, adding)` hears a click on a row.
  constructor(picked) {
    this.picked = picked;
  }

  reset() {
    this.#sort = null;
    this.#start = 0;
  }

  #sorting() {
    const { columns } = this.#data;
    if (this.#sort && this.#sort.column < columns.length) return this.#sort;
    return { column: columns.findIndex(({ sortsFirst }) => sortsFirst), way: -1 };
  }

  // Empty cells come last either way.
  #order() {
    const { column, way } = this.#sorting();
    const { values } = this.#data.columns[column];
    const compare = (one, other) => {
      if (one === null || other === null) return Number(one === null) - Number(other === null);
      return way * (typeof one === "string" ? one.localeCompare(other) : one - other);
    };
    return [...values.keys()].sort((one, other) => compare(values[one], values[other]));
  }

  #sortBy(column) {
    const before = this.#sorting();
    this.#sort = { column, way: before.column === column ? -before.way : 1 };
    this.#start = 0;
    this.show();
    this.scroller.querySelector("[aria-sort] button").focus();
  }

  /** @param {{columns: Column[], indices: number[], dropped: boolean[]}} data */
  show(data = this.#data, chosen = this.#chosen) {
    this.#data = data;
    this.#chosen = chosen;
    const order = this.#order();
    const focused = this.scroller.querySelector("tbody :focus")?.dataset.index;
    const heads = data.columns.map(({ name }, column) => this.#head(name, column));
    const rows = order.slice(this.#start, this.#start + PAGE).map((position) => this.#row(position));
    this.scroller.replaceChildren(el("table", {}, el("thead", {}, el("tr", {}, heads)), el("tbody", {}, rows)));
    this.scroller.querySelector(`[data-index="${focused}"]`)?.focus({ preventScroll: true });
    const count = `${whole(this.#start + 1)} to ${whole(this.#start + rows.length)} of ${whole(order.length)}`;
    const turns = [this.#turnButton("Previous", -PAGE, order), this.#turnButton("Next", PAGE, order)];
    this.pager.replaceChildren(el("span", { class: "dv-soft" }, count), ...turns);
  }

  reveal(index) {
    const position = this.#order().indexOf(this.#data.indices.indexOf(index));
    if (position < 0) return;
    this.#start = position - (position % PAGE);
    this.show();
    const row = this.scroller.querySelector(`[data-index="${index}"]`).closest("tr");
    this.scroller.scrollTop = row.offsetTop - this.scroller.clientHeight / 2;
  }

  #head(name, column) {
    const sorting = this.#sorting();
    const sorted = sorting.column === column ? { "aria-sort": sorting.way > 0 ? "ascending" : "descending" } : {};
    return el("th", { scope: "col", ...sorted }, button(name, () => this.#sortBy(column), { title: `Sort by ${name}` }));
  }

  #turnButton(name, step, order) {
    const turn = button(name, () => this.#turnTo(this.#start + step));
    turn.disabled = order[this.#start + step] === undefined;
    return turn;
  }

  #turnTo(start) {
    this.#start = start;
    this.show();
    this.scroller.scrollTop = 0;
    this.pager.querySelector("button:enabled").focus();
  }

  #row(position) {
    const { columns, indices, dropped } = this.#data;
    const index = indices[position];
    const [number, ...rest] = columns.map(({ values, digits }) => textOf(values[position], digits));
    const first = button(number, () => {}, { "aria-label": `Pick row ${number}`, "data-index": index });
    const onclick = (event) => this.picked(index, event.shiftKey || event.ctrlKey || event.metaKey);
    const row = el("tr", { onclick }, el("td", {}, first), rest.map((cell) => el("td", { title: cell }, cell)));
    if (this.#chosen.has(index)) row.setAttribute("aria-current", "true");
    row.classList.toggle("dv-flagged", dropped[position]);
    return row;
  }
}

function textOf(value, digits) {
  if (value === null) return "";
  return digits ? short(value, digits) : String(value);
}

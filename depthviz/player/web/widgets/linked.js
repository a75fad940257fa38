// A figure beside a sortable table. Picking a row in either marks it in both.
import { button, el, lookOf, short, whole } from "../core/dom.js";
import { Figure } from "./figure.js";

const PAGE = 100;

export class Linked {
  constructor(parent, report) {
    Object.assign(this, { report, sort: null, start: 0, picked: null });
    const left = el("div", { class: "dv-panel" });
    this.scroller = el("div", { class: "dv-table" });
    this.pager = el("div", { class: "dv-saves" });
    parent.replaceChildren(el("div", { class: "dv dv-linked" }, left, el("div", { class: "dv-panel" }, this.scroller, this.pager)));
    this.figure = new Figure(left, report, (index) => this.pick(index, true));
  }

  // `columns` are {name, values}; `indices` and `places` give each table row's point and where it is drawn.
  update(data) {
    if (data.view !== this.data?.view) [this.sort, this.start, this.picked] = [{ column: data.sortBy, way: -1 }, 0, data.picked];
    this.data = data;
    this.scroller.style.height = `${data.height / 14}em`;
    this.markInFigure();
    this.figure.update(data);
    this.showTable();
  }

  pick(index, reveal) {
    this.picked = index;
    this.report("picked", { view: this.data.view, index });
    this.markInFigure();
    this.figure.draw();
    const place = this.order().indexOf(this.data.indices.indexOf(index));
    this.start = place - (place % PAGE);
    this.showTable();
    const row = this.scroller.querySelector("[aria-current]");
    if (reveal) this.scroller.scrollTop = row.offsetTop - this.scroller.clientHeight / 2;
    else row.querySelector("button").focus({ preventScroll: true });
  }

  markInFigure() {
    const place = this.data.places[this.data.indices.indexOf(this.picked)];
    const [x, y, z] = (place ?? []).map((value) => [value]);
    const marker = { symbol: "circle-open", size: z ? 13 : 20, color: lookOf(this.scroller).ink, line: { width: 3 } };
    this.figure.extra = place ? [{ type: z ? "scatter3d" : "scatter", x, y, z, mode: "markers", marker, name: "picked", hoverinfo: "skip" }] : [];
  }

  order() {
    const { values } = this.data.columns.at(this.sort.column) ?? this.data.columns[0];
    const compare = (a, b) => (typeof values[a] === "string" ? values[a].localeCompare(values[b]) : values[a] - values[b]);
    return [...values.keys()].sort((a, b) => this.sort.way * compare(a, b));
  }

  sortBy(column) {
    [this.sort, this.start] = [{ column, way: this.sort.column === column ? -this.sort.way : 1 }, 0];
    this.showTable();
    this.scroller.querySelector("[aria-sort] button").focus();
  }

  showTable() {
    const order = this.order();
    const heads = this.data.columns.map(({ name }, k) => {
      const sorted = this.sort.column === k && { "aria-sort": this.sort.way > 0 ? "ascending" : "descending" };
      return el("th", { scope: "col", ...sorted }, button(name, () => this.sortBy(k), { title: `Sort by ${name}` }));
    });
    const rows = order.slice(this.start, this.start + PAGE).map((place) => this.row(place));
    this.scroller.replaceChildren(el("table", {}, el("thead", {}, el("tr", {}, heads)), el("tbody", {}, rows)));
    const turn = (name, step) => button(name, () => this.turnTo(this.start + step), order[this.start + step] === undefined ? { disabled: "" } : {});
    const count = `${whole(this.start + 1)} to ${whole(this.start + rows.length)} of ${whole(order.length)}; ✕ is flagged`;
    this.pager.replaceChildren(el("span", { class: "dv-soft" }, count), turn("Previous", -PAGE), turn("Next", PAGE));
  }

  turnTo(start) {
    this.start = start;
    this.showTable();
    this.scroller.scrollTop = 0;
    this.pager.querySelector("button:enabled").focus();
  }

  row(place) {
    const { columns, indices, flagged } = this.data;
    const [number, ...rest] = columns.map(({ values, digits }) => (digits ? short(values[place], digits) : String(values[place])));
    const first = button(`${flagged[place] ? "✕ " : ""}${number}`, () => {}, { "aria-label": `Pick row ${number}${flagged[place] ? ", flagged" : ""}` });
    const state = { ...(indices[place] === this.picked && { "aria-current": "true" }), ...(flagged[place] && { class: "dv-flagged" }) };
    return el("tr", { onclick: () => this.pick(indices[place], false), ...state }, [first, ...rest].map((cell) => el("td", {}, cell)));
  }

  destroy() {
    this.figure.destroy();
  }
}

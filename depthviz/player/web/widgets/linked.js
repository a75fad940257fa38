// A figure beside a table. Rows that are picked in either can be kept or dropped.
import { button, el, lookOf, topOnPage, watchLook } from "../core/dom.js";
import { whole } from "../core/numbers.js";
import { Figure } from "./figure.js";
import { Table } from "./table.js";

const PEEK = 52; // pixels left under the widget, so that what follows it shows

export class Linked {
  constructor(parent, report) {
    Object.assign(this, { report, chosen: new Set(), reason: el("p", { class: "dv-reason", role: "status" }) });
    this.table = new Table((index, adding) => this.pick(adding ? [index, ...this.chosen] : [index]));
    this.buttons = ["Keep", "Drop", "Undo"].map((name) => button(name, () => this.judge(name.toLowerCase())));
    const [left, hint] = [el("div", { class: "dv-panel" }), el("span", { class: "dv-soft" }, "Click or lasso rows")];
    const right = el("div", { class: "dv-panel" }, this.reason, el("div", { class: "dv-controls" }, this.buttons, hint), this.table.scroller, this.table.pager);
    this.root = el("div", { class: "dv dv-linked" }, left, right);
    parent.replaceChildren(this.root);
    this.figure = new Figure(left, report, (indices) => {
      this.pick(indices);
      this.table.reveal(indices[0]);
    });
    this.figure.saves.prepend((this.reading = el("span", { class: "dv-soft" })));
    this.unwatch = watchLook(this.root, () => this.fillWindow());
  }

  // `indices` and `places` give each table row's point and where it is drawn.
  update(data) {
    if (data.cloud !== this.data?.cloud) {
      this.table.reset();
      this.chosen = new Set([data.picked]);
    }
    this.data = data;
    this.reading.textContent = data.reading;
    this.buttons[2].disabled = !data.undos;
    this.show();
    this.figure.update(data);
    this.fillWindow();
  }

  fillWindow() {
    const top = topOnPage(this.root);
    this.root.style.setProperty("--dv-height", `${Math.max(400, innerHeight - top - PEEK)}px`);
    if (this.figure.plot.layout?.height !== this.figure.frame.clientHeight) this.figure.draw();
  }

  pick(indices) {
    this.chosen = new Set(indices);
    this.report("picked", { cloud: this.data.cloud, index: indices[0] });
    this.show();
    this.figure.draw();
  }

  // The time makes a repeated verdict news to the server.
  judge(verdict) {
    this.report("verdict", { cloud: this.data.cloud, verdict, indices: [...this.chosen], time: performance.now() });
  }

  show() {
    const { data, chosen } = this;
    const places = data.places.filter((_, k) => chosen.has(data.indices[k]));
    const [x, y, z] = data.places[0].map((_, k) => places.map((place) => place[k]));
    const marker = { symbol: "circle-open", size: (chosen.size > 1 ? 12 : 20) * (z ? 0.65 : 1), color: lookOf(this.root).ink, line: { width: 2 } };
    this.figure.extra = [{ type: z ? "scatter3d" : "scatter", x, y, z, mode: "markers", marker, name: "picked", hoverinfo: "skip" }];
    this.reason.textContent = chosen.size > 1 ? `${whole(chosen.size)} rows are picked.` : data.reason;
    this.table.show(data, chosen);
  }

  destroy() {
    this.unwatch();
    this.figure.destroy();
  }
}

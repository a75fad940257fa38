// The plot of all rows with the menus for its axes and colour, and its tools.
import { button, el } from "../core/dom.js";
import { Menu } from "./menus.js";
import { Scatter } from "./scatter.js";

/** @import { Key, News, Payload, Send } from "./types.js" */

const TOOLS = { lasso: "Lasso", move: "Move", turn: "Turn" };
const LETTERS = ["x", "y", "z"];
const ZOOM_STEP = 0.5;

export class PlotPanel {
  #axes = ["Across", "Up", "Third axis"].map((label) => new Menu(label, () => this.#chooseAxes()));
  #logs = LETTERS.map((letter, k) => button("log", () => this.#switchScale(k), { "aria-label": `Log scale on ${letter}`, class: "dv-log" }));
  #colour = new Menu("Colour", (key) => this.send("colour", { key }));
  /** @type {HTMLInputElement} */
  #follows = el("input", { type: "checkbox", onchange: () => this.send("follow", { follows: this.#follows.checked }) });
  #following = el("label", { title: "Choose the view that shows the picked flag best" }, this.#follows, "Follow");
  #tools = Object.entries(TOOLS).map(([tool, name]) => button(name, () => this.#use(tool), { "data-tool": tool }));
  #dimensions = 0;

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
    this.scatter = new Scatter(send);
    const menus = this.#axes.flatMap((menu, k) => [el("label", {}, LETTERS[k], menu.node), this.#logs[k]]);
    const views = [
      button("+", () => this.scatter.zoom(ZOOM_STEP), { "aria-label": "Zoom in", title: "Zoom in, or use the wheel" }),
      button("−", () => this.scatter.zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out", title: "Zoom out" }),
      button("All", () => this.#chooseAxes(), { title: "Show the whole cloud again" }),
      button("PNG", () => this.scatter.save(), { title: "Save the picture" }),
    ];
    this.root = el(
      "section",
      { class: "dv-panel dv-plot", "aria-label": "The cloud" },
      el("div", { class: "dv-line" }, menus, el("label", {}, "colour", this.#colour.node), this.#following),
      this.scatter.node,
      el("div", { class: "dv-line dv-tools" }, this.scatter.legend, this.#tools, views),
    );
  }

  #chooseAxes() {
    this.send("axes", { axes: this.#axes.map((menu) => menu.key) });
  }

  /** @param {number} axis */
  #switchScale(axis) {
    this.send("scale", { key: this.#axes[axis].key, is_log: this.#logs[axis].ariaPressed !== "true" });
  }

  /** @param {string} tool */
  #use(tool) {
    this.scatter.tool = tool;
    for (const node of this.#tools) node.setAttribute("aria-pressed", String(node.dataset.tool === tool));
  }

  /** @param {Payload} payload @param {News} news */
  update({ plot, choices }, { isCurrent, isNew }) {
    /** @type {[?Key, string][]} */
    const optional = [[null, "none"], ...choices];
    if (isCurrent || isNew) {
      for (const [k, menu] of this.#axes.entries()) menu.offer(k < 2 ? choices : optional, plot.axes[k]?.key ?? null);
      this.#colour.offer(optional, plot.colour);
      this.#follows.checked = plot.follows;
    }
    for (const [k, log] of this.#logs.entries()) {
      log.hidden = !plot.axes[k]?.canBeLog;
      log.setAttribute("aria-pressed", String(plot.axes[k]?.kind === "log"));
    }
    this.#following.hidden = !plot.canFollow;
    if (plot.axes.length !== this.#dimensions) this.#use(plot.axes.length === 3 ? "turn" : "lasso");
    this.#dimensions = plot.axes.length;
    this.#tools[2].hidden = this.#dimensions < 3;
    this.scatter.update(plot, isCurrent);
  }
}

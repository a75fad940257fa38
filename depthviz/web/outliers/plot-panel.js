// The plot of all rows with the menus for its axes and colour, and its tools.
import { button, el } from "../core/dom.js";
import { menu, offer } from "./menus.js";
import { Scatter } from "./scatter.js";

const TOOLS = { lasso: "Lasso", move: "Move", turn: "Turn" };
const ZOOM_STEP = 0.5;

export class PlotPanel {
  #axes = ["Across", "Up", "Third axis"].map((label) => menu(label, () => this.#chooseAxes()));
  #colour = menu("Colour", (key) => this.send("colour", { key }));
  #follows = el("input", { type: "checkbox", onchange: () => this.send("follow", { follows: this.#follows.checked }) });
  #following = el("label", { title: "Choose the view that shows the picked flag best" }, this.#follows, "Follow");
  #tools = Object.entries(TOOLS).map(([tool, name]) => button(name, () => this.#use(tool), { "data-tool": tool }));
  #dimensions = 0;

  constructor(send) {
    this.send = send;
    this.scatter = new Scatter(send);
    const menus = [...this.#axes, this.#colour].map((select, k) => el("label", {}, ["x", "y", "z", "colour"][k], select));
    const views = [
      button("+", () => this.scatter.zoom(ZOOM_STEP), { "aria-label": "Zoom in", title: "Zoom in, or use the wheel" }),
      button("−", () => this.scatter.zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out", title: "Zoom out" }),
      button("All", () => this.#chooseAxes(), { title: "Show the whole cloud again" }),
      button("PNG", () => this.scatter.save(), { title: "Save the picture" }),
    ];
    this.root = el(
      "section",
      { class: "dv-panel dv-plot", "aria-label": "The cloud" },
      el("div", { class: "dv-line" }, menus, this.#following),
      this.scatter.node,
      el("div", { class: "dv-line dv-tools" }, this.scatter.legend, this.#tools, views),
    );
  }

  #chooseAxes() {
    this.send("axes", { axes: this.#axes.map((select) => select.value) });
  }

  #use(tool) {
    this.scatter.tool = tool;
    for (const own of this.#tools) own.setAttribute("aria-pressed", own.dataset.tool === tool);
  }

  update({ scatter, choices }, { isCurrent }) {
    const optional = [["", "none"], ...choices];
    if (isCurrent) {
      for (const [k, select] of this.#axes.entries()) offer(select, k < 2 ? choices : optional, scatter.axes[k]?.key ?? "");
      offer(this.#colour, optional, scatter.colour);
      this.#follows.checked = scatter.follows;
    }
    this.#following.hidden = !scatter.canFollow;
    if (scatter.axes.length !== this.#dimensions) this.#use(scatter.axes.length === 3 ? "turn" : "lasso");
    this.#dimensions = scatter.axes.length;
    this.#tools.at(-1).hidden = this.#dimensions < 3;
    this.scatter.update(scatter, { isCurrent });
  }
}

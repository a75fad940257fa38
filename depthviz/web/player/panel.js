// The frame of one chart: its legend, and the buttons that enlarge it and save it.
import { button, el } from "../core/dom.js";
import { legendOf } from "../core/marks.js";
import { savePicture } from "../core/pictures.js";

/** @import { Chart } from "../core/chart.js" */
/** @import { Mark } from "../core/marks.js" */
/** @import { Scene } from "./scene.js" */
/** @import { Change } from "./types.js" */

const ICONS = {
  enlarge: "M9 2h5v5M14 2L9.5 6.5M7 14H2V9M2 14l4.5-4.5",
  shrink: "M3 3l10 10M13 3L3 13",
  save: "M8 2v8M4.5 7L8 10.5 11.5 7M2.5 14h11",
};

export class Panel {
  /** @type {Mark[]} */
  legend = [];
  #legend = el("ul", { class: "dv-legend" });
  #isEnlarged = false;
  #title = "";
  #credit = "";

  /** @param {string} name @param {Chart} chart @param {{legendOf: (scene: Scene) => Mark[], change: Change, head?: Node}} parts */
  constructor(name, chart, { legendOf: legendFor, change, head }) {
    this.name = name;
    this.chart = chart;
    this.legendFor = legendFor;
    this.enlarge = button("", () => change({ enlarged: this.#isEnlarged ? null : name }));
    const save = button("", () => savePicture(chart, { name, title: this.#title, legend: this.legend, credit: this.#credit }));
    showIcon(save, ICONS.save, `Save the ${name} as a picture`);
    this.#legend.classList.add(`dv-${name}-legend`);
    const foot = el("div", { class: "dv-under" }, this.#legend, save, this.enlarge);
    this.node = el("div", { class: "dv-panel", "data-panel": name }, head, chart.node, foot);
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { run, round, state } = scene;
    this.legend = this.legendFor(scene);
    this.#title = run.hasSamples ? run.round(round).title || "Before round 1" : "";
    this.#credit = run.record.algorithm.title;
    this.#isEnlarged = state.enlarged === this.name;
    this.#legend.replaceChildren(...legendOf(this.legend));
    this.node.hidden = state.enlarged ? !this.#isEnlarged : !run.hasSamples && this.name !== "cloud";
    if (this.#isEnlarged) showIcon(this.enlarge, ICONS.shrink, "Back to all panels");
    else showIcon(this.enlarge, ICONS.enlarge, `Enlarge the ${this.name}`);
  }
}

/** @param {HTMLElement} node @param {string} outline @param {string} label */
function showIcon(node, outline, label) {
  if (node.title === label) return;
  node.title = label;
  node.setAttribute("aria-label", label);
  node.replaceChildren(el("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, el("path", { d: outline })));
}

// Three strategies on one cloud, at the same budget.
import { mark } from "../../core/marks.js";
import { whole } from "../../core/numbers.js";
import { Slider, table } from "../controls.js";
import { Figure } from "../figure.js";
import { Plane, boxAround, columnsOf, fitted, inset, rowsOf } from "../plane.js";

/** @import { Area } from "../plane.js" */
/** @typedef {{name: string, costs: number[], left: number[], survived: number[]}} Lane */

const OUT = mark("ruled out", PALETTE.out, "circle", 0.25, 0.35);
const COLOURS = [PALETTE.sample, PALETTE.active, PALETTE.theory];
const HEADINGS = ["Uniform, then exact", "Elimination", "Champion"];
const STEPS = 60; // of the slider
const MILLION = 1e6;

export class Champion extends Figure {
  /** @param {{points: number[][], lanes: Lane[]}} data */
  constructor(data) {
    super("The points that each of three strategies has left, and their number against the pulls spent");
    this.data = data;
    this.most = Math.max(...data.lanes.flatMap(({ costs }) => costs));
    this.slider = new Slider("Budget", { min: 0, max: STEPS, value: 0 }, () => this.show());
    this.controls.append(this.slider.node);
  }

  /** The budget, which rises slowly at first, where the rounds are cheap. */
  get #budget() {
    return this.most * (this.slider.value / STEPS) ** 2;
  }

  /** How many rounds the budget pays for in full. @param {Lane} lane */
  #paid({ costs }) {
    return costs.filter((cost) => cost <= this.#budget).length;
  }

  finish() {
    this.slider.input.value = String(STEPS);
  }

  describe() {
    const { lanes, points } = this.data;
    const isDone = lanes.map((lane) => this.#paid(lane) === lane.costs.length);
    this.slider.say(`${whole(this.#budget)} pulls`);
    this.hasBeenTried ||= isDone[1];
    const rows = [
      ["", ...HEADINGS],
      ["Points left", ...lanes.map((lane) => whole([points.length, ...lane.left][this.#paid(lane)]))],
      ["Done after", ...lanes.map(({ costs }, k) => (isDone[k] ? `${(costs[costs.length - 1] / MILLION).toFixed(1)} million` : "not yet"))],
    ];
    return { legend: [...lanes.map(({ name }, k) => mark(name, COLOURS[k], "circle")), { ...OUT, size: 1 }], readout: [table(rows)] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const { lanes, points } = this.data;
    const [above, below] = rowsOf(area, 0.48);
    const clouds = columnsOf(above, lanes.length).flatMap((column, k) => {
      const plane = fitted(boxAround(points), inset(column, { left: 0.3, top: 2.6, right: 0.3 }));
      const paid = this.#paid(lanes[k]);
      const isLeft = lanes[k].survived.map((rounds) => rounds >= paid);
      const left = points.filter((_, point) => isLeft[point]);
      const style = mark("", COLOURS[k], "star", left.length === 1 ? 1.8 : 0.35);
      return [plane.title(HEADINGS[k].replace(", ", ",\n")), plane.dots(points.filter((_, point) => !isLeft[point]), OUT), left.length === 1 ? plane.marks(left, style) : plane.dots(left, style)];
    });
    return [clouds, ...this.#paintChart(below)];
  }

  /** @param {Area} area */
  #paintChart(area) {
    const { lanes, points } = this.data;
    const chart = new Plane([0, 0, this.most / MILLION, points.length], inset(area, { left: 3, top: 1.8, right: 1, bottom: 2.6 }));
    const curves = lanes.map((lane, k) => {
      const rounds = lane.costs.slice(0, this.#paid(lane)).map((cost, round) => [cost / MILLION, lane.left[round]]);
      return chart.line([[0, points.length], ...rounds], COLOURS[k], { width: 0.2 });
    });
    const budget = this.#budget / MILLION;
    return [chart.across("pulls, in millions"), chart.up("points left"), chart.line([[budget, 0], [budget, points.length]], PALETTE.out, { dashed: true }), curves];
  }
}

// The intervals of many runs, as δ changes.
import { el } from "../../core/dom.js";
import { paragraph } from "../../core/formulas.js";
import { mark } from "../../core/marks.js";
import { Slider } from "../controls.js";
import { Figure } from "../figure.js";
import { radius } from "../maths/intervals.js";
import { Plane, inset } from "../plane.js";

const DELTAS = [0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 0.8];
const HOLDS = mark("interval that holds the mean", PALETTE.active, "bar");
const MISSES = mark("interval that misses it", PALETTE.dropped, "x");
const TRUTH = mark("true mean", PALETTE.theory, "dash");

export class Delta extends Figure {
  /** @param {{estimates: number[], truth: number, pulls: number, asked: number}} data */
  constructor(data) {
    super("One interval for each run, against the true mean");
    this.data = data;
    this.slider = new Slider("δ", { min: 0, max: DELTAS.length - 1, value: 0 }, () => this.show());
    this.shares = el("input", { type: "checkbox", onchange: () => this.show() });
    this.controls.append(this.slider.node, el("label", {}, this.shares, "Share δ among all the intervals"));
  }

  finish() {
    this.slider.input.value = String(DELTAS.indexOf(this.data.asked));
  }

  #state() {
    const { estimates, truth, pulls } = this.data;
    const delta = DELTAS[this.slider.value];
    const shared = this.shares.checked ? estimates.length : 1;
    const reach = radius(pulls, delta / shared);
    return { delta, shared, reach, missed: estimates.map((estimate) => Math.abs(estimate - truth) > reach) };
  }

  numbers() {
    const { delta, shared, reach, missed } = this.#state();
    return { delta, shared, radius: reach.toFixed(3), misses: missed.filter(Boolean).length, runs: missed.length };
  }

  describe() {
    const numbers = this.numbers();
    this.slider.say(String(numbers.delta));
    this.hasBeenTried ||= numbers.delta >= this.data.asked && !this.shares.checked;
    const promise = this.shares.checked ? "The chance that any of them misses is at most @delta." : "Each misses with chance at most @delta.";
    return { legend: [HOLDS, MISSES, TRUTH], readout: [paragraph(`The intervals reach ±@radius, and **@misses of @runs** miss. ${promise}`, numbers)] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const { estimates, truth } = this.data;
    const { reach, missed } = this.#state();
    const chart = new Plane([0, -0.05, estimates.length + 1, 2 * truth + 0.05], inset(area, { left: 3, top: 1.8, right: 1, bottom: 2.6 }));
    const centres = estimates.map((estimate, k) => [k + 1, estimate]);
    return [
      chart.across("run"),
      chart.up("mean reward"),
      centres.map(([x, y], k) => chart.bar([x - 0.3, y - reach, x + 0.3, y + reach], (missed[k] ? MISSES : HOLDS).colour, missed[k] ? 1 : 0.55)),
      chart.marks(centres.filter((_, k) => missed[k]), MISSES),
      chart.line([[0, truth], [chart.box[2], truth]], TRUTH.colour, { width: 0.18, dashed: true }),
    ];
  }
}

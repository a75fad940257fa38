// Throw random triangles at a target, and watch its estimate and two intervals.
import { button } from "../../core/dom.js";
import { paragraph } from "../../core/formulas.js";
import { mark } from "../../core/marks.js";
import { clamp, whole } from "../../core/numbers.js";
import { Figure } from "../figure.js";
import { trianglesHolding } from "../maths/depths.js";
import { klInterval, radius } from "../maths/intervals.js";
import { generator, threeOf } from "../maths/random.js";
import { Plane, inset, rowsOf } from "../plane.js";
import { POINT, cloudPlane, ring, snapped, triangle } from "./common.js";

/** @import { Area } from "../plane.js" */

const TARGET = ring("target");
const HOEFFDING = mark("Hoeffding's interval", PALETTE.active, "square", 1, 0.3);
const KL = mark("KL interval", PALETTE.answer, "tick");
const TRUTH = mark("true depth", PALETTE.theory, "dash");
const MOST_THROWS = 5000;
const MOST_STEPS = 150; // along the chart

export class Sampling extends Figure {
  /** @type {number[][][]} */
  #triangles = [];
  /** The hits so far, after 0, 1, 2 … throws. */
  #hits = [0];
  #random = generator(1);

  /** @param {{points: number[][], box: number[], target: number[], delta: number, enough: number}} data */
  constructor(data) {
    super("Triangles thrown at a target, and its estimate and intervals by throw");
    this.data = data;
    this.target = data.target;
    const buttons = [1, 10, 100].map((count) => button(`Throw ${count}`, () => this.#throw(count), count === 1 ? { class: "dv-main" } : {}));
    this.controls.append(...buttons, button("Clear", () => this.#clear()));
    this.addHandle("The target", { at: () => this.target, moved: (place) => this.#moveTarget(place) });
  }

  finish() {
    this.#throw(this.data.enough);
  }

  #clear() {
    this.#triangles = [];
    this.#throw(0);
  }

  /** @param {number} count */
  #throw(count) {
    for (let k = 0; k < count && this.#triangles.length < MOST_THROWS; k++) this.#triangles.push(threeOf(this.data.points, this.#random));
    this.hasBeenTried ||= this.#triangles.length >= this.data.enough;
    this.#countHits();
    this.show();
  }

  /** @param {number[]} place */
  #moveTarget(place) {
    this.target = snapped(place, this.data.points);
    this.#countHits();
  }

  #countHits() {
    this.#hits = [0];
    for (const [k, corners] of this.#triangles.entries()) this.#hits.push(this.#hits[k] + trianglesHolding(corners, this.target).length);
  }

  /** @param {number} throws */
  #after(throws) {
    const estimate = this.#hits[throws] / throws;
    return { throws, estimate, reach: radius(throws, this.data.delta), kl: klInterval(estimate, throws, this.data.delta) };
  }

  /** @type {Figure["numbers"]} */
  numbers() {
    if (!this.#triangles.length) return { throws: 0 };
    const { throws, estimate, reach, kl } = this.#after(this.#triangles.length);
    const [lower, upper] = kl.map((end) => end.toFixed(3));
    return { throws: whole(throws), hits: whole(this.#hits[throws]), estimate: estimate.toFixed(3), radius: reach.toFixed(3), lower, upper };
  }

  describe() {
    const tally = "**@hits of @throws** hit. Hoeffding's interval is @estimate **± @radius**, and the KL interval is @lower to @upper.";
    const sentence = this.#triangles.length ? tally : "Nothing is thrown yet, so the depth could be anything from 0 to 1.";
    return { legend: [TARGET, triangle("last throw"), HOEFFDING, KL, TRUTH], readout: [paragraph(sentence, this.numbers())] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const [above, below] = rowsOf(area, 0.48);
    const plane = cloudPlane(this.data.box, above);
    this.plane = plane;
    const last = this.#triangles.at(-1);
    return [
      last ? plane.polygon(last, PALETTE.sample, { fill: 0.35 * trianglesHolding(last, this.target).length, outline: 1 }) : false,
      plane.marks(this.data.points, POINT),
      plane.marks([this.target], TARGET),
      ...this.#paintChart(below),
    ];
  }

  /** @param {Area} area */
  #paintChart(area) {
    const { points } = this.data;
    const thrown = this.#triangles.length;
    const chart = new Plane([0, 0, Math.max(10, thrown), 1], inset(area, { left: 3, top: 1.8, right: 1.5, bottom: 2.6 }));
    const count = Math.min(thrown, MOST_STEPS);
    const steps = Array.from({ length: count }, (_, k) => this.#after(Math.ceil((thrown * (k + 1)) / count)));
    const [lower, upper] = [-1, 1].map((way) => steps.map(({ throws, estimate, reach }) => [throws, clamp(estimate + way * reach, 0, 1)]));
    const truth = (6 * trianglesHolding(points, this.target).length) / (points.length * (points.length - 1) * (points.length - 2));
    return [
      chart.across("triangles thrown"),
      chart.up("depth"),
      chart.polygon([[0, 0], ...lower, ...upper.reverse(), [0, 1]], HOEFFDING.colour, { fill: 0.25 }),
      [0, 1].map((end) => chart.line(steps.map(({ throws, kl }) => [throws, kl[end]]), KL.colour, { width: 0.1 })),
      chart.line(steps.map(({ throws, estimate }) => [throws, estimate]), PALETTE.active),
      chart.line([[0, truth], [chart.box[2], truth]], TRUTH.colour, { dashed: true }),
    ];
  }
}

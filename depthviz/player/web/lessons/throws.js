// Lesson 3: throw random triangles at one point, and watch the estimate and its interval.
import { fill, stroke } from "../core/axes.js";
import { Chart } from "../core/chart.js";
import { button, el } from "../core/dom.js";
import { legendOf, mark } from "../core/marks.js";
import { short, whole } from "../core/numbers.js";
import { trianglesHolding } from "./geometry.js";
import { Picture } from "./picture.js";

/**
 * @import { Scales } from "../core/chart.js"
 * @typedef {{points: number[][], target: number[], depth: number, delta: number}} Lesson
 */

const POINT = mark("data point", PALETTE.active, "circle", 0.9);
const TARGET = mark("the target", "currentColor", "ring", 2);
const TRIANGLE = mark("last triangle, filled if it hits", PALETTE.sample, "triangle");
const LINES = [mark("estimate, interval", PALETTE.active, "tick"), mark("exact depth", PALETTE.theory, "dash")];

export class Throws {
  /** @type {Lesson} */
  #lesson = { points: [], target: [0, 0], depth: 0, delta: 1 };
  /** The hits so far, after 0, 1, 2 … throws. */
  #hits = [0];
  /** @type {?{corners: number[][], isHit: boolean}} */
  #last = null;

  /** @param {Element} parent */
  constructor(parent) {
    const legend = [POINT, TARGET, TRIANGLE];
    this.picture = new Picture(parent, { box: [0, 0, 10, 7], label: "Triangles thrown at one point", legend });
    const buttons = [1, 10, 100].map((count) => button(`Throw ${count}`, () => this.#throw(count)));
    buttons[0].classList.add("dv-main");
    const chart = el("div", { class: "dv-chart", role: "img", "aria-label": "The estimate and its interval by throw" });
    this.picture.side.prepend(el("div", { class: "dv-controls" }, buttons, button("Clear", () => this.#clear())));
    this.picture.side.append(chart, el("ul", { class: "dv-legend" }, legendOf(LINES)));
    this.chart = new Chart(chart, (context, scales) => this.#paint(context, scales));
  }

  /** @param {Lesson} lesson */
  update(lesson) {
    if (this.#lesson.points.length) return;
    this.#lesson = lesson;
    this.#clear();
  }

  get #thrown() {
    return this.#hits.length - 1;
  }

  #clear() {
    this.#hits = [0];
    this.#last = null;
    this.#show();
  }

  /** @param {number} count */
  #throw(count) {
    for (let i = 0; i < count; i++) {
      const corners = randomTriangle(this.#lesson.points);
      const isHit = trianglesHolding(corners, this.#lesson.target).length > 0;
      this.#hits.push(this.#hits[this.#thrown] + Number(isHit));
      this.#last = { corners, isHit };
    }
    this.#show();
  }

  /** Hoeffding's interval. @param {number} throws */
  #intervalAfter(throws) {
    const estimate = this.#hits[throws] / throws;
    const radius = Math.sqrt(Math.log(2 / this.#lesson.delta) / (2 * throws));
    return { throws, estimate, lower: Math.max(estimate - radius, 0), upper: Math.min(estimate + radius, 1) };
  }

  #sentence() {
    if (!this.#last) return "Nothing thrown yet: the depth could be anything from 0 to 1.";
    const { throws, estimate, lower, upper } = this.#intervalAfter(this.#thrown);
    const tally = `${this.#last.isHit ? "Hit" : "Miss"}. ${whole(this.#hits[throws])} of ${whole(throws)} hit`;
    return `${tally}: about ${short(estimate, 2)}, between ${short(lower, 2)} and ${short(upper, 2)}.`;
  }

  #show() {
    const { picture } = this;
    const { points, target } = this.#lesson;
    picture.drawing.replaceChildren(...points.map((point) => picture.marker(point, POINT)), picture.marker(target, TARGET));
    if (this.#last) {
      const { corners, isHit } = this.#last;
      picture.drawing.prepend(picture.triangle(corners, { fill: isHit ? 0.4 : 0, outline: 0.6 }));
    }
    picture.readout.replaceChildren(el("p", {}, this.#sentence()));
    this.chart.axes = [
      { title: "triangles thrown", range: [0, Math.max(10, this.#thrown * 1.03)] },
      { title: "depth", range: [-0.02, 1.02] },
    ];
    this.chart.draw();
  }

  /** @param {CanvasRenderingContext2D} context @param {Scales} scales */
  #paint(context, { x, y, box: [left, , width] }) {
    const intervals = Array.from({ length: this.#thrown }, (_, i) => this.#intervalAfter(i + 1));
    const lowerEdge = intervals.map(({ throws, lower }) => [x(throws), y(lower)]);
    const upperEdge = intervals.map(({ throws, upper }) => [x(throws), y(upper)]);
    context.fillStyle = `${PALETTE.active}40`;
    fill(context, [[x(0), y(0)], ...lowerEdge, ...upperEdge.reverse(), [x(0), y(1)]]);
    context.lineWidth = 2;
    context.strokeStyle = PALETTE.active;
    stroke(context, intervals.map(({ throws, estimate }) => [x(throws), y(estimate)]));
    context.setLineDash([7, 5]);
    context.strokeStyle = PALETTE.theory;
    stroke(context, [[left, y(this.#lesson.depth)], [left + width, y(this.#lesson.depth)]]);
  }
}

/** @param {number[][]} points */
function randomTriangle(points) {
  const corners = new Set();
  while (corners.size < 3) corners.add(points[Math.floor(Math.random() * points.length)]);
  return [...corners];
}

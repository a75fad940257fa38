// Lesson 1: drag a probe, and see the triangles that hold it.
import { el } from "../core/dom.js";
import { mark } from "../core/marks.js";
import { short } from "../core/numbers.js";
import { trianglesHolding } from "./geometry.js";
import { Picture } from "./picture.js";

const POINT = mark("data point", PALETTE.active, "circle", 1.1);
const PROBE = mark("the probe: drag it", "currentColor", "ring", 2);
const TRIANGLE = mark("triangle that holds the probe", PALETTE.sample, "triangle");
const SNAPS_WITHIN = 0.12; // of a data point, since no hand could put the probe exactly on one

export class Probe {
  /** @type {number[][]} */
  #points = [];
  #triangles = 0;

  /** @param {Element} parent */
  constructor(parent) {
    const legend = [POINT, PROBE, TRIANGLE];
    this.picture = new Picture(parent, { box: [0, 0, 10, 7], label: "A dozen points and a probe", legend });
    this.placeProbe = this.picture.handle("The probe", PROBE, { moved: (point) => this.#show(point) });
  }

  /** @param {{points: number[][], probe: number[], triangles: number}} data */
  update({ points, probe, triangles }) {
    if (this.#points.length) return;
    this.#points = points;
    this.#triangles = triangles;
    this.#show(probe);
  }

  /** @param {number[]} wanted */
  #show(wanted) {
    const { picture } = this;
    const points = this.#points;
    const pointBelow = points.find(([x, y]) => Math.hypot(x - wanted[0], y - wanted[1]) < SNAPS_WITHIN);
    const probe = pointBelow ?? wanted;
    const holding = trianglesHolding(points, probe).map((corners) => corners.map((i) => points[i]));
    this.placeProbe(probe);
    picture.drawing.replaceChildren(
      ...holding.map((corners) => picture.triangle(corners, { fill: 0.025, outline: 0.25 })),
      ...points.map((point) => picture.marker(point, POINT)),
    );
    picture.readout.replaceChildren(
      el("p", { class: "dv-large" }, `${holding.length} of ${this.#triangles}`),
      el("p", {}, "triangles hold the probe, so its depth is"),
      el("p", { class: "dv-large" }, short(holding.length / this.#triangles, 2)),
      el("p", { class: "dv-soft" }, pointBelow ? "It sits on a data point, so each triangle with that corner counts." : ""),
    );
  }
}

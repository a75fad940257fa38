// Lesson 1: drag a probe, and see the triangles that hold it.
import { el } from "../core/dom.js";
import { short } from "../core/numbers.js";
import { trianglesHolding } from "./geometry.js";
import { mark } from "../core/marks.js";
import { Picture } from "./picture.js";

export class Probe {
  constructor(parent) {
    this.dot = mark("data point", PALETTE.active, "circle", 1.1);
    const ring = mark("the probe: drag it", "currentColor", "ring", 2);
    const legend = [this.dot, ring, mark("triangle that holds the probe", PALETTE.sample, "triangle")];
    this.picture = new Picture(parent, [0, 0, 10, 7], "A dozen points and a probe", legend);
    this.place = this.picture.handle("The probe", ring, (at) => this.show(at));
  }

  update(data) {
    if (this.data) return;
    this.data = data;
    this.show(data.probe);
  }

  show(at) {
    const { picture, data } = this;
    // Near a data point the probe snaps onto it, which a hand could never do.
    const on = data.points.find(([x, y]) => Math.hypot(x - at[0], y - at[1]) < 0.12);
    const holding = trianglesHolding(data.points, on ?? at);
    this.place(on ?? at);
    picture.drawing.replaceChildren(
      ...holding.map((corners) => picture.triangle(corners.map((i) => data.points[i]), PALETTE.sample, 0.025, false)),
      ...data.points.map((point) => picture.marker(point, this.dot)),
    );
    picture.readout.replaceChildren(
      el("p", { class: "dv-large" }, `${holding.length} of ${data.triangles}`),
      el("p", {}, "triangles hold the probe, so its depth is"),
      el("p", { class: "dv-large" }, short(holding.length / data.triangles, 2)),
      el("p", { class: "dv-soft" }, on ? "It sits on a data point, so each triangle with that corner counts." : ""),
    );
  }
}

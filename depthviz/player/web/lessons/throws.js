// Lesson 3: throw random triangles at one point, and watch the estimate and its interval.
import { button, el } from "../core/dom.js";
import { short, whole } from "../core/numbers.js";
import { trianglesHolding } from "./geometry.js";
import { legendOf, mark } from "../core/marks.js";
import { Chart } from "../core/chart.js";
import { Picture } from "./picture.js";

export class Throws {
  constructor(parent) {
    this.dot = mark("data point", PALETTE.active, "circle", 0.9);
    this.target = mark("the target", "currentColor", "ring", 2);
    const legend = [this.dot, this.target, mark("last triangle, filled if it hits", PALETTE.sample, "triangle")];
    this.picture = new Picture(parent, [0, 0, 10, 7], "Triangles thrown at one point", legend);
    const chart = el("div", { class: "dv-chart", role: "img", "aria-label": "The estimate and its interval by throw" });
    const throwing = [1, 10, 100].map((count) => button(`Throw ${count}`, () => this.throwSome(count), count === 1 ? { class: "dv-main" } : {}));
    const lines = [mark("estimate, interval", PALETTE.active, "tick"), mark("exact depth", PALETTE.theory, "dash")];
    this.picture.side.prepend(el("div", { class: "dv-controls" }, throwing, button("Clear", () => this.clear())));
    this.picture.side.append(chart, el("ul", { class: "dv-legend" }, legendOf(lines)));
    this.chart = new Chart(chart, (...pen) => this.paint(...pen));
  }

  update(data) {
    if (this.data) return;
    this.data = data;
    this.clear();
  }

  clear() {
    [this.hits, this.last] = [[0], null];
    this.show();
  }

  throwSome(count) {
    const { points, target } = this.data;
    for (let i = 0; i < count; i++) {
      const picks = new Set();
      while (picks.size < 3) picks.add(points[Math.floor(Math.random() * points.length)]);
      this.last = { corners: [...picks], hit: trianglesHolding([...picks], target).length };
      this.hits.push(this.hits.at(-1) + this.last.hit);
    }
    this.show();
  }

  // Hoeffding's interval after t throws.
  interval(t) {
    const [estimate, half] = [this.hits[t] / t, Math.sqrt(Math.log(2 / this.data.delta) / (2 * t))];
    return [Math.max(estimate - half, 0), estimate, Math.min(estimate + half, 1)];
  }

  show() {
    const { picture, data, last } = this;
    const t = this.hits.length - 1;
    picture.drawing.replaceChildren(
      ...(last ? [picture.triangle(last.corners, PALETTE.sample, last.hit ? 0.4 : 0)] : []),
      ...data.points.map((point) => picture.marker(point, this.dot)),
      picture.marker(data.target, this.target),
    );
    const [low, estimate, high] = t ? this.interval(t).map((value) => short(value, 2)) : [];
    const text = `${last?.hit ? "Hit" : "Miss"}. ${whole(this.hits[t])} of ${whole(t)} hit: about ${estimate}, between ${low} and ${high}.`;
    picture.readout.replaceChildren(el("p", {}, t ? text : "Nothing thrown yet: the depth could be anything from 0 to 1."));
    this.chart.axes = [{ title: "triangles thrown", range: [0, Math.max(10, t * 1.03)] }, { title: "depth", range: [-0.02, 1.02] }];
    this.chart.draw();
  }

  paint(context, { x, y }) {
    const rows = this.hits.slice(1).map((_, i) => [i + 1, ...this.interval(i + 1)]);
    const trace = (points, colour) => {
      context.beginPath();
      for (const [t, value] of points) context.lineTo(x(t), y(value));
      context.strokeStyle = context.fillStyle = colour;
    };
    trace([[0, 0], ...rows.map((row) => [row[0], row[1]]), ...rows.map((row) => [row[0], row[3]]).reverse(), [0, 1]], `${PALETTE.active}40`);
    context.fill();
    context.lineWidth = 2;
    trace(rows.map((row) => [row[0], row[2]]), PALETTE.active);
    context.stroke();
    context.setLineDash([7, 5]);
    trace([[0, this.data.depth], [Math.max(10, 2 * rows.length), this.data.depth]], PALETTE.theory);
    context.stroke();
  }
}

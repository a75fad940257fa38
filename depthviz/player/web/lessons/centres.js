// Lesson 2: three centres under bad points, a rotation and a shear.
import { el } from "../core/dom.js";
import { coordinateMedian, meanOf, simplicialMedian, snap } from "./geometry.js";
import { mark } from "../core/marks.js";
import { Picture, slider } from "./picture.js";

const CENTRES = [
  [mark("mean", "currentColor", "cross", 2), meanOf],
  [mark("coordinate-wise median", PALETTE.theory, "square", 1.7), coordinateMedian],
  [mark("simplicial median", PALETTE.answer, "star", 2), simplicialMedian],
];

export class Centres {
  constructor(parent, report) {
    this.good = mark("good point", PALETTE.active, "circle", 0.7, 0.8);
    this.bad = mark("bad point: drag the ringed one", PALETTE.dropped, "x", 0.9);
    const legend = [this.good, this.bad, ...CENTRES.map(([style]) => style)];
    this.picture = new Picture(parent, [-7, -7, 15, 8], "A cloud with bad points and three centres", legend);
    const dropped = () => report("points", this.points);
    const control = (label, attributes) => slider(label, attributes, () => this.show(), dropped);
    this.count = control("Bad points", { min: 1, max: 24, value: 1 });
    this.turn = control("Rotate", { min: 0, max: 90 });
    this.shear = control("Shear", { min: 0, max: 1, step: 0.05 });
    this.picture.side.prepend(this.count.node, this.turn.node, this.shear.node);
    const moved = (at) => {
      this.far = this.transform(at, -1);
      this.show();
    };
    this.place = this.picture.handle("The bad point", mark("", "currentColor", "ring", 1.8), moved, dropped);
  }

  update(data) {
    if (this.data) return;
    [this.data, this.far] = [data, data.far];
    this.show();
  }

  // Shear, then rotate; `way` -1 undoes both.
  transform([x, y], way = 1) {
    const angle = (way * this.turn.input.value * Math.PI) / 180;
    const shear = ([a, b]) => [a + way * this.shear.input.value * b, b];
    const rotate = ([a, b]) => [a * Math.cos(angle) - b * Math.sin(angle), a * Math.sin(angle) + b * Math.cos(angle)];
    return (way > 0 ? rotate(shear([x, y])) : shear(rotate([x, y]))).map(snap);
  }

  show() {
    const { picture, data } = this;
    const count = Number(this.count.input.value);
    const spoiled = data.points.map((point, i) => (i < count ? this.far.map((value, k) => snap(value + data.scatter[i][k])) : point));
    this.points = spoiled.map((point) => this.transform(point));
    const found = CENTRES.map(([style, centre]) => {
      const [plain, now] = [centre(spoiled), centre(this.points)];
      const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]).toFixed(2);
      return { style, now, cells: [style.name, apart(plain, centre(data.points)), apart(now, this.transform(plain))] };
    });
    this.place(this.points[0]);
    this.count.shown.textContent = `${count} of ${spoiled.length} (${Math.round((100 * count) / spoiled.length)}%)`;
    this.turn.shown.textContent = `${this.turn.input.value}°`;
    this.shear.shown.textContent = this.shear.input.value;
    picture.drawing.replaceChildren(
      ...this.points.map((point, i) => picture.marker(point, i < count ? this.bad : this.good)),
      ...found.map(({ style, now }) => picture.marker(now, style)),
    );
    const row = (tag, cells) => el("tr", {}, cells.map((cell) => el(tag, {}, cell)));
    const header = row("th", ["Centre", "Pulled by bad points", "Slip on rotate, shear"]);
    picture.readout.replaceChildren(el("table", {}, header, found.map(({ cells }) => row("td", cells))));
  }
}

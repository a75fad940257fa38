// Lesson 2: three centres under bad points, a rotation and a shear.
import { el } from "../core/dom.js";
import { mark } from "../core/marks.js";
import { coordinateMedian, meanOf, simplicialMedian, snap } from "./geometry.js";
import { Picture, slider } from "./picture.js";

const GOOD = mark("good point", PALETTE.active, "circle", 0.7, 0.8);
const BAD = mark("bad point: drag the ringed one", PALETTE.dropped, "x", 0.9);
const RING = mark("", "currentColor", "ring", 1.8);
const CENTRES = [
  { style: mark("mean", "currentColor", "cross", 2), centreOf: meanOf },
  { style: mark("coordinate-wise median", PALETTE.theory, "square", 1.7), centreOf: coordinateMedian },
  { style: mark("simplicial median", PALETTE.answer, "star", 2), centreOf: simplicialMedian },
];

export class Centres {
  /** @type {number[][]} */
  #clean = [];
  /** @type {number[][]} The bad points' offsets from the middle of their clump. */
  #scatter = [];
  #clump = [0, 0];
  /** @type {number[][]} */
  #drawn = [];

  /** @param {Element} parent @param {(name: string, value: unknown) => void} report */
  constructor(parent, report) {
    const legend = [GOOD, BAD, ...CENTRES.map(({ style }) => style)];
    const label = "A cloud with bad points and three centres";
    this.picture = new Picture(parent, { box: [-7, -7, 15, 8], label, legend });
    const dropped = () => report("points", this.#drawn);
    const listeners = { oninput: () => this.#show(), onchange: dropped };
    this.badCount = slider("Bad points", { min: 1, max: 24, value: 1, ...listeners });
    this.rotation = slider("Rotate", { min: 0, max: 90, ...listeners });
    this.shear = slider("Shear", { min: 0, max: 1, step: 0.05, ...listeners });
    this.picture.side.prepend(this.badCount.node, this.rotation.node, this.shear.node);
    this.placeRing = this.picture.handle("The bad point", RING, { moved: (point) => this.#moveClump(point), dropped });
  }

  /** @param {{points: number[][], scatter: number[][], far: number[]}} data */
  update({ points, scatter, far }) {
    if (this.#clean.length) return;
    this.#clean = points;
    this.#scatter = scatter;
    this.#clump = far;
    this.#show();
  }

  /** @param {number[]} point */
  #transformed(point) {
    return rotated(sheared(point, this.shear.input.valueAsNumber), this.rotation.input.valueAsNumber).map(snap);
  }

  /** @param {number[]} drawnAt */
  #moveClump(drawnAt) {
    const unrotated = rotated(drawnAt, -this.rotation.input.valueAsNumber);
    this.#clump = sheared(unrotated, -this.shear.input.valueAsNumber).map(snap);
    this.#show();
  }

  #show() {
    const { picture } = this;
    const count = this.badCount.input.valueAsNumber;
    const bad = this.#scatter.slice(0, count).map((offset) => this.#clump.map((value, k) => snap(value + offset[k])));
    const spoiled = [...bad, ...this.#clean.slice(count)];
    this.#drawn = spoiled.map((point) => this.#transformed(point));
    const centres = CENTRES.map(({ style, centreOf }) => {
      const untransformed = centreOf(spoiled);
      const drawn = centreOf(this.#drawn);
      const pull = distance(untransformed, centreOf(this.#clean));
      const slip = distance(drawn, this.#transformed(untransformed));
      return { style, drawn, cells: [style.name, pull.toFixed(2), slip.toFixed(2)] };
    });
    this.placeRing(this.#drawn[0]);
    this.badCount.shown.textContent = `${count} of ${spoiled.length} (${Math.round((100 * count) / spoiled.length)}%)`;
    this.rotation.shown.textContent = `${this.rotation.input.value}°`;
    this.shear.shown.textContent = this.shear.input.value;
    picture.drawing.replaceChildren(
      ...this.#drawn.map((point, i) => picture.marker(point, i < count ? BAD : GOOD)),
      ...centres.map(({ style, drawn }) => picture.marker(drawn, style)),
    );
    const header = tableRow("th", ["Centre", "Pulled by bad points", "Slip on rotate, shear"]);
    picture.readout.replaceChildren(el("table", {}, header, centres.map(({ cells }) => tableRow("td", cells))));
  }
}

/** @param {number[]} point @param {number} amount */
function sheared([x, y], amount) {
  return [x + amount * y, y];
}

/** @param {number[]} point @param {number} degrees */
function rotated([x, y], degrees) {
  const angle = (degrees * Math.PI) / 180;
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)];
}

/** @param {number[]} a @param {number[]} b */
function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** @param {"th" | "td"} tag @param {string[]} cells */
function tableRow(tag, cells) {
  return el("tr", {}, cells.map((cell) => el(tag, {}, cell)));
}

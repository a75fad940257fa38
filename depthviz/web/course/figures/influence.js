// Drag one extra point along a line, and see how far it pulls each centre.
import { mark } from "../../core/marks.js";
import { clamp } from "../../core/numbers.js";
import { table } from "../controls.js";
import { Figure } from "../figure.js";
import { Plane, fitted, inset, rowsOf } from "../plane.js";
import { CENTRES, POINT, distance, ring } from "./common.js";

const [MEAN, COORDINATES, TUKEY] = CENTRES;
const GEOMETRIC = { heading: "Geom. median", style: mark("geometric median", PALETTE.depth[3], "diamond", 1.3) };
const PULLED = [MEAN, COORDINATES, GEOMETRIC, TUKEY]; // as in app/learn/inference.py
const EXTRA = mark("the extra point: drag it", PALETTE.dropped, "x", 0.9);
const START = 3;
const FAR = 12;
const HALF_HEIGHT = 3;
const MARGIN = 0.8;

export class Influence extends Figure {
  /** @param {{points: number[][], track: number[], before: number[][], places: number[][][]}} data The centres are Python's. */
  constructor(data) {
    super("A cloud with an extra point, and how far that pulls four centres");
    this.data = data;
    this.pulls = data.places.map((places) => places.map((place, k) => distance(place, data.before[k])));
    this.index = data.track.indexOf(START);
    this.furthest = this.index;
    const spacing = data.track[1] - data.track[0];
    this.addHandle("The extra point", {
      at: () => this.#extra,
      moved: ([x]) => this.#moveTo(Math.round((x - data.track[0]) / spacing)),
      nudged: ([way]) => this.#moveTo(this.index + way),
    });
  }

  get #extra() {
    return [this.data.track[this.index], 0];
  }

  /** @param {number} index */
  #moveTo(index) {
    this.index = clamp(index, 0, this.data.track.length - 1);
    this.furthest = Math.max(this.furthest, this.index);
  }

  finish() {
    this.#moveTo(Infinity);
  }

  cloud() {
    return [...this.data.points, this.#extra];
  }

  numbers() {
    const [mean, , , tukey] = this.pulls[this.index].map((pull) => pull.toFixed(3));
    return { mean, tukey };
  }

  describe() {
    this.hasBeenTried ||= this.#extra[0] >= FAR;
    const rows = [[`x = ${this.#extra[0]}`, ...PULLED.map(({ heading }) => heading)], ["Pulled by", ...this.pulls[this.index].map((pull) => pull.toFixed(3))]];
    return { legend: [POINT, EXTRA, ...PULLED.map(({ style }) => style)], readout: [table(rows)] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const { points, track, places } = this.data;
    const [left, right] = [track[0] - MARGIN, track[track.length - 1] + MARGIN];
    const [above] = rowsOf(area, 0.5);
    const plane = fitted([left, -HALF_HEIGHT, right, HALF_HEIGHT], inset(above, { left: 3, right: 1 }));
    this.plane = plane;
    // The curves lie under the cloud, on the same x axis.
    const top = plane.area.top + plane.area.height;
    const below = inset({ ...plane.area, top, height: area.top + area.height - top }, { top: 1.8, bottom: 2.6 });
    const chart = new Plane([left, 0, right, 1.08 * Math.max(...this.pulls.flat())], below);
    const curveOf = (/** @type {number} */ k) => track.map((x, index) => [x, this.pulls[index][k]]).slice(0, this.furthest + 1);
    return [
      plane.line([[left, 0], [right, 0]], PALETTE.out, { dashed: true, width: 0.07 }),
      plane.marks(points, { ...POINT, opacity: 0.6 }),
      PULLED.map(({ style }, k) => plane.marks([places[this.index][k]], { ...style, size: 0.8 * style.size })),
      plane.marks([this.#extra], EXTRA),
      plane.marks([this.#extra], ring("")),
      chart.across("x of the extra point"),
      chart.up("how far the centre is pulled"),
      PULLED.flatMap(({ style }, k) => [chart.line(curveOf(k), style.colour), chart.marks([curveOf(k)[this.index]], style)]),
    ];
  }
}

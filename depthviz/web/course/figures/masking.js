// Drag a clump away, and see which ellipse goes with it.
import { mark } from "../../core/marks.js";
import { Slider, table } from "../controls.js";
import { Figure, inside } from "../figure.js";
import { snap, tukeyCount } from "../maths/depths.js";
import { Ellipse, cutoff, halfOf, minimumCovarianceDeterminant } from "../maths/ellipses.js";
import { paragraph } from "../../core/formulas.js";
import { cloudPlane, ring } from "./common.js";

const ORDINARY = mark("ordinary point", PALETTE.active, "circle", 0.7, 0.8);
const CLUMP = mark("the clump: drag the ring", PALETTE.dropped, "x", 0.8);
const CLASSICAL = mark("classical ellipse", PALETTE.theory, "dash");
const ROBUST = mark("MCD ellipse", PALETTE.answer, "tick");
const ROOM = [7, 3, -6, -3]; // between the ring and each edge, so that the ellipses stay in the picture
const FAR = 6; // in the MCD's distance

export class Masking extends Figure {
  /** @type {Ellipse[]} */
  #ellipses = [];
  /** @type {number[]} */
  #cutoffs = [];

  /** @param {{points: number[][], scatter: number[][], size: number, start: number[], box: number[], coverage: number, reweighted: number, cutoffs: {raw: number, final: number}[]}} data */
  constructor(data) {
    super("A cloud with a clump, and its classical and MCD ellipses");
    this.data = data;
    this.centre = data.start;
    this.size = new Slider("Points in the clump", { min: 1, max: data.scatter.length, value: data.size }, () => this.show());
    this.controls.append(this.size.node);
    this.addHandle("The clump", { at: () => this.centre, moved: (place) => this.#moveClump(place) });
  }

  /** @param {number[]} place */
  #moveClump(place) {
    this.centre = inside(this.data.box.map((edge, k) => edge + ROOM[k]), place);
  }

  finish() {
    this.#moveClump([8, -2.5]);
  }

  #clump() {
    return this.data.scatter.slice(0, this.size.value).map((offset) => offset.map((value, k) => snap(value + this.centre[k])));
  }

  cloud() {
    return [...this.#clump(), ...this.data.points];
  }

  numbers() {
    const [classical, robust] = this.#ellipses.map((ellipse) => ellipse.distance(this.centre).toFixed(2));
    const n = this.cloud().length;
    return { classical, robust, n, half: halfOf(n), cutoff: this.#cutoffs[1].toFixed(2) };
  }

  describe() {
    const { points, coverage, reweighted, cutoffs } = this.data;
    const cloud = this.cloud();
    const clump = this.#clump();
    this.#ellipses = [new Ellipse(cloud), minimumCovarianceDeterminant(cloud, reweighted, cutoffs[clump.length].raw)];
    this.#cutoffs = [cutoff(coverage), cutoffs[clump.length].final];
    this.hasBeenTried ||= this.#ellipses[1].distance(this.centre) > FAR;
    this.size.say(String(clump.length));
    const flagged = (/** @type {number[][]} */ some) =>
      this.#ellipses.map((ellipse, k) => `${some.filter((point) => ellipse.distance(point) > this.#cutoffs[k]).length} of ${some.length}`);
    const deepest = Math.max(...clump.map((point) => tukeyCount(cloud, point)));
    const shallower = points.filter((point) => tukeyCount(cloud, point) <= deepest).length;
    const rows = [["Flagged by", "Classical", "MCD"], ["In the clump", ...flagged(clump)], ["Ordinary", ...flagged(points)]];
    const depths = paragraph(`By Tukey depth, **${shallower}** ordinary points are no deeper than the clump's deepest.`);
    return { legend: [ORDINARY, CLUMP, CLASSICAL, ROBUST], readout: [table(rows), depths] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const plane = cloudPlane(this.data.box, area);
    this.plane = plane;
    const [classical, robust] = this.#ellipses.map((ellipse, k) => ellipse.outline(this.#cutoffs[k]));
    return [
      plane.polygon(classical, CLASSICAL.colour, { fill: 0.08 }),
      plane.line(classical, CLASSICAL.colour, { width: 0.2, dashed: true }),
      plane.line(robust, ROBUST.colour, { width: 0.2 }),
      plane.marks(this.data.points, ORDINARY),
      plane.marks(this.#clump(), CLUMP),
      plane.marks([this.centre], { ...ring(""), size: 2.8 }),
    ];
  }
}

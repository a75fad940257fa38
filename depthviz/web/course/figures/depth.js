// Drag a probe or any point, and see the triangles that hold the probe.
import { paragraph } from "../../core/formulas.js";
import { Figure } from "../figure.js";
import { meanOf, trianglesHolding } from "../maths/depths.js";
import { POINT, cloudPlane, ring, snapped, triangle } from "./common.js";

const PROBE = ring("the probe");
const NEAR_THE_MIDDLE = 0.85; // of the count there

export class Depth extends Figure {
  /** @param {{points: number[][], box: number[], probe: number[], middle: number}} data */
  constructor(data) {
    super("A dozen points, a probe, and the triangles that hold it");
    this.data = data;
    this.points = data.points.map((point) => [...point]);
    this.probe = data.probe;
    this.addHandle("The probe", { at: () => this.probe, moved: (place) => this.#moveProbe(place), isOnTop: true });
    for (const k of this.points.keys()) this.addHandle(`Point ${k + 1}`, { at: () => this.points[k], moved: (place) => this.points.splice(k, 1, place) });
  }

  /** @param {number[]} place */
  #moveProbe(place) {
    this.probe = snapped(place, this.points);
    this.hasBeenTried ||= this.numbers().holding >= NEAR_THE_MIDDLE * this.data.middle;
  }

  finish() {
    this.#moveProbe(meanOf(this.points));
  }

  cloud() {
    return this.points;
  }

  numbers() {
    const n = this.points.length;
    const holding = trianglesHolding(this.points, this.probe).length;
    const triangles = (n * (n - 1) * (n - 2)) / 6;
    return { holding, triangles, depth: (holding / triangles).toFixed(2) };
  }

  describe() {
    const corner = this.points.includes(this.probe) ? " It is on a data point, so each triangle with that corner counts." : "";
    const sentence = `**@holding of @triangles** triangles hold the probe, so its depth is **@depth**.${corner}`;
    return { legend: [POINT, PROBE, triangle("triangle that holds it")], readout: [paragraph(sentence, this.numbers())] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const plane = cloudPlane(this.data.box, area);
    this.plane = plane;
    const holding = trianglesHolding(this.points, this.probe).map((corners) => corners.map((k) => this.points[k]));
    return [
      holding.map((corners) => plane.polygon(corners, PALETTE.sample, { fill: 0.025, outline: 0.25 })),
      plane.marks(this.points, { ...POINT, size: 1.3 }),
      plane.marks([this.probe], PROBE),
    ];
  }
}

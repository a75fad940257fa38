// Four centres under bad points, a rotation and a shear.
import { mark } from "../../core/marks.js";
import { Slider, Tabs, table } from "../controls.js";
import { Figure, inside } from "../figure.js";
import { snap, tukeyCount } from "../maths/depths.js";
import { boxAround, cornersOf } from "../plane.js";
import { CENTRES, cloudPlane, distance, ring } from "./common.js";

const GOOD = mark("good", PALETTE.active, "circle", 0.7, 0.8);
const BAD = mark("bad: drag the ring", PALETTE.dropped, "x", 0.9);
const [CLUMP, RAY, SPOT] = ["Clump", "Ray", "One spot"];
const MOST_BAD = 24;
const CLUMP_ROOM = 1.2; // between the ring and the edge, so that its clump stays in the picture

export class Breakdown extends Figure {
  /** @type {{style: import("../../core/marks.js").Mark, place: number[], pull: number, slip: number, hasLeft: boolean}[]} */
  #centres = [];

  /** @param {{points: number[][], scatter: number[][], far: number[], rayStep: number, box: number[]}} data */
  constructor(data) {
    super("A cloud with bad points, and four centres");
    this.data = data;
    this.far = data.far;
    this.cleanCentres = CENTRES.map(({ centreOf }) => centreOf(data.points));
    this.arrangement = new Tabs("Where the bad points go", [CLUMP, RAY, SPOT], () => this.show());
    this.bad = new Slider("Bad points", { min: 1, max: MOST_BAD, value: 1 }, () => this.show());
    this.rotation = new Slider("Rotate", { min: 0, max: 90, value: 0 }, () => this.show());
    this.shear = new Slider("Shear", { min: 0, max: 1, step: 0.05, value: 0 }, () => this.show());
    this.controls.append(this.arrangement.node, this.bad.node, this.rotation.node, this.shear.node);
    this.addHandle("The bad points", { at: () => this.#mapped(this.far), moved: (place) => this.#moveBad(place) });
  }

  /** Rounded to three decimals, so that points in line stay exactly in line. */
  #matrix() {
    const angle = (this.rotation.value * Math.PI) / 180;
    const [cos, sin, shear] = [Math.cos(angle), Math.sin(angle), this.shear.value];
    return [cos, shear * cos - sin, sin, shear * sin + cos].map((entry) => Math.round(1000 * entry) / 1000);
  }

  /** @param {number[]} point */
  #mapped([x, y]) {
    const [a, b, c, d] = this.#matrix();
    return [a * x + b * y, c * x + d * y].map(snap);
  }

  /** @param {number[]} place */
  #moveBad([x, y]) {
    const [a, b, c, d] = this.#matrix();
    const room = this.data.box.map((edge, k) => edge + (k < 2 ? CLUMP_ROOM : -CLUMP_ROOM));
    this.far = inside(room, [d * x - b * y, a * y - c * x].map((value) => value / (a * d - b * c)));
  }

  #spoiled() {
    const { points, scatter, rayStep } = this.data;
    const step = this.far.map((value) => Math.round(100 * rayStep * value) / 100);
    /** @type {Record<string, (k: number) => number[]>} */
    const offsets = { [CLUMP]: (k) => scatter[k], [RAY]: (k) => step.map((value) => -k * value), [SPOT]: () => [0, 0] };
    const offset = offsets[this.arrangement.value];
    return points.map((point, k) => (k < this.bad.value ? this.far.map((value, axis) => snap(value + offset(k)[axis])) : point));
  }

  finish() {
    this.bad.input.value = "12";
  }

  cloud() {
    return this.#spoiled().map((point) => this.#mapped(point));
  }

  numbers() {
    const [a, b, c, d] = this.#matrix().map((entry) => entry.toFixed(2).replace("-", "−"));
    return { a, b, c, d, bad: this.bad.value, n: this.data.points.length, pull: this.#centres[0].pull.toFixed(2) };
  }

  #findCentres() {
    const spoiled = this.#spoiled();
    const drawn = this.cloud();
    const isMapped = this.rotation.value > 0 || this.shear.value > 0;
    this.#centres = CENTRES.map(({ style, centreOf }, k) => {
      const centre = centreOf(spoiled);
      const place = isMapped ? centreOf(drawn) : centre;
      const hasLeft = tukeyCount(this.data.points, centre) === 0;
      return { style, place, hasLeft, pull: distance(centre, this.cleanCentres[k]), slip: distance(place, this.#mapped(centre)) };
    });
  }

  describe() {
    this.#findCentres();
    this.hasBeenTried ||= this.arrangement.value === SPOT && this.#centres[3].hasLeft;
    this.bad.say(`${this.bad.value} of ${this.data.points.length}`);
    this.rotation.say(`${this.rotation.value}°`);
    this.shear.say(String(this.shear.value));
    const rows = [
      ["", ...CENTRES.map(({ heading }) => heading)],
      ["Moved by", ...this.#centres.map(({ pull, hasLeft }) => `${pull.toFixed(2)}${hasLeft ? ", out" : ""}`)],
      ["Slips by", ...this.#centres.map(({ slip }) => slip.toFixed(2))],
    ];
    return { legend: [GOOD, BAD, ...CENTRES.map(({ style }) => style)], readout: [table(rows)] };
  }

  /** The view follows the sheet that the points lie on, so that none leaves the picture. @type {Figure["paint"]} */
  paint(area) {
    const sheet = cornersOf(this.data.box).map((corner) => this.#mapped(corner));
    const plane = cloudPlane(boxAround(sheet), area);
    this.plane = plane;
    const drawn = this.cloud();
    return [
      plane.polygon(sheet, PALETTE.out, { fill: 0.07, outline: 0.3 }),
      plane.marks(drawn.slice(this.bad.value), GOOD),
      plane.marks(drawn.slice(0, this.bad.value), BAD),
      plane.marks([this.#mapped(this.far)], ring("")),
      this.#centres.map(({ style, place }) => plane.marks([place], style)),
    ];
  }
}

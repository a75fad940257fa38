// Turn a line round a probe to find its emptiest side; then see the regions of Tukey depth, and the bagplot.
import { button } from "../../core/dom.js";
import { paragraph } from "../../core/formulas.js";
import { depthColour, mark, ramp } from "../../core/marks.js";
import { Slider, Tabs } from "../controls.js";
import { Figure, inside } from "../figure.js";
import { emptiestSide, leftPart } from "../maths/depths.js";
import { boxAround, cornersOf } from "../plane.js";
import { POINT, cloudPlane, ring, snapped } from "./common.js";

/** @typedef {Record<"points" | "bag" | "fence", number[][]> & Record<"box" | "probe" | "median" | "outside", number[]> & {regions: number[][][]}} Data */

const PROBE = ring("the probe");
const KNOB = mark("knob that turns the line", PALETTE.theory, "diamond", 1.5);
const COUNTED = mark("on the shaded side", PALETTE.dropped, "square", 1.1);
const MEDIAN = mark("Tukey median", PALETTE.answer, "star", 1.8);
const OUTSIDE = mark("beyond the fence", PALETTE.dropped, "x", 1.2);
const KNOB_DISTANCE = 1.8;
const KEY_TURN = Math.PI / 36;

export class Halfspace extends Figure {
  angle = 1.2; // of the shaded side's normal

  /** @param {Data} data */
  constructor(data) {
    super("A cloud, a line through a probe, and the regions of Tukey depth");
    this.data = data;
    this.probe = data.probe;
    this.fewestSeen = this.#shaded().length;
    this.view = new Tabs("View", ["Line", "Regions", "Bagplot"], () => this.show());
    this.level = new Slider("Depth at least", { min: 1, max: data.points.length, value: 1 }, () => this.show());
    this.find = button("Find the emptiest side", () => this.#findEmptiest());
    this.controls.append(this.view.node, this.find, this.level.node);
    const whileTurning = (/** @type {number[]} */ place) => (this.view.value === "Line" ? place : null);
    this.addHandle("The probe", { at: () => whileTurning(this.probe), moved: (place) => this.#moveProbe(place), isOnTop: true });
    this.addHandle("The knob", {
      at: () => whileTurning(this.#knob()),
      moved: ([x, y]) => this.#turnTo(Math.atan2(y - this.probe[1], x - this.probe[0])),
      nudged: ([across, up]) => this.#turnTo(this.angle + (up - across) * KEY_TURN),
    });
  }

  finish() {
    this.level.input.value = String(this.data.regions.length);
    this.view.choose("Regions");
  }

  /** @param {number[]} place */
  #moveProbe(place) {
    this.probe = snapped(place, this.data.points);
    this.fewestSeen = this.#shaded().length;
  }

  /** @param {number} angle */
  #turnTo(angle) {
    this.angle = angle;
    this.fewestSeen = Math.min(this.fewestSeen, this.#shaded().length);
  }

  #findEmptiest() {
    this.#turnTo(emptiestSide(this.data.points, this.probe).angle);
    this.show();
  }

  #knob() {
    return inside(this.data.box, [this.probe[0] + KNOB_DISTANCE * Math.cos(this.angle), this.probe[1] + KNOB_DISTANCE * Math.sin(this.angle)]);
  }

  #shaded() {
    return this.data.points.filter(([x, y]) => (x - this.probe[0]) * Math.cos(this.angle) + (y - this.probe[1]) * Math.sin(this.angle) >= 0);
  }

  /** The numbers of the view that is shown. @returns {import("../../core/formulas.js").Numbers} */
  numbers() {
    const { n, fewest, depth, level } = this.#counts();
    if (this.view.value === "Line") return { n, fewest, depth };
    return this.view.value === "Regions" ? { n, level } : {};
  }

  #counts() {
    const n = this.data.points.length;
    const fewest = emptiestSide(this.data.points, this.probe).count;
    return { n, fewest, depth: (fewest / n).toFixed(2), level: this.level.value, shaded: this.#shaded().length, seen: this.fewestSeen };
  }

  describe() {
    const { value: view } = this.view;
    const numbers = this.#counts();
    this.find.hidden = view !== "Line";
    this.level.node.hidden = view !== "Regions";
    this.level.say(`${numbers.level}/${numbers.n}`);
    this.hasBeenTried ||= numbers.level >= this.data.regions.length;
    if (view === "Regions") return this.#describeRegions();
    if (view === "Bagplot") {
      const legend = [mark("bag", depthColour(1), "square", 1, 0.5), mark("fence", PALETTE.out, "dash"), MEDIAN, OUTSIDE];
      return { legend, readout: [paragraph(`The bag holds the deeper half of the points. Beyond the fence: **${this.data.outside.length}**.`)] };
    }
    const search = numbers.seen > numbers.fewest ? "Your fewest here is @seen: can you do better?" : "No side here has under @fewest, so the depth is **@fewest/@n**.";
    return { legend: [POINT, COUNTED, PROBE, KNOB], readout: [paragraph(`**@shaded of @n** points are on the shaded side. ${search}`, numbers)] };
  }

  #describeRegions() {
    const beyond = this.level.value - this.data.regions.length;
    let sentence = "Every line through a place in the outlined region has **@level or more** points on each side.";
    if (beyond === 0) sentence = "No place is deeper than **@level/@n**. The centroid of this region is the Tukey median.";
    if (beyond > 0) sentence = "This region is **empty**: no place has @level points on every side.";
    return { legend: [POINT, ramp("shallow", "deep"), ...(beyond >= 0 ? [MEDIAN] : [])], readout: [paragraph(sentence, this.numbers())] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const { box, fence } = this.data;
    this.plane = cloudPlane(this.view.value === "Bagplot" ? boxAround([...cornersOf(box), ...fence]) : box, area);
    if (this.view.value === "Line") return this.#paintLine();
    return this.view.value === "Regions" ? this.#paintRegions() : this.#paintBagplot();
  }

  #paintLine() {
    const { plane, probe, angle } = this;
    const shaded = this.#shaded();
    const side = leftPart(cornersOf(this.data.box), probe, [probe[0] + Math.sin(angle), probe[1] - Math.cos(angle)]);
    return [
      plane.polygon(side, PALETTE.theory, { fill: 0.14, outline: 0.7 }),
      plane.line([probe, this.#knob()], PALETTE.theory),
      plane.marks(this.data.points.filter((point) => !shaded.includes(point)), POINT),
      plane.marks(shaded, COUNTED),
      plane.marks([probe], PROBE),
      plane.marks([this.#knob()], KNOB),
    ];
  }

  #paintRegions() {
    const { plane } = this;
    const { points, regions, median } = this.data;
    const level = this.level.value;
    return [
      regions.slice(0, level).map((corners, k) => plane.polygon(corners, depthColour(k / (regions.length - 1)), { fill: 0.35, outline: 0.8 })),
      level <= regions.length && plane.polygon(regions[level - 1], "currentColor", { fill: 0, outline: 1 }),
      plane.marks(points, POINT),
      level >= regions.length && plane.marks([median], MEDIAN),
    ];
  }

  #paintBagplot() {
    const { plane } = this;
    const { points, bag, fence, median, outside } = this.data;
    return [
      plane.polygon(bag, depthColour(1), { fill: 0.3, outline: 1 }),
      plane.line([...fence, fence[0]], PALETTE.out, { dashed: true }),
      plane.marks(points.filter((_, k) => !outside.includes(k)), POINT),
      plane.marks(outside.map((k) => points[k]), OUTSIDE),
      plane.marks([median], MEDIAN),
    ];
  }
}

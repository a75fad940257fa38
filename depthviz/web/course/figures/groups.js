// Shift and widen one of two groups beside their DD-plot, and then shuffle the labels.
import { button } from "../../core/dom.js";
import { paragraph } from "../../core/formulas.js";
import { mark } from "../../core/marks.js";
import { Slider } from "../controls.js";
import { Figure } from "../figure.js";
import { generator, shuffled } from "../maths/random.js";
import { depthsInBoth, differenceOf } from "../maths/samples.js";
import { Plane, boxAround, columnsOf, fitted, inset, rowsOf } from "../plane.js";

/** @import { Area } from "../plane.js" */

const LOOKS = [mark("group A", PALETTE.active, "circle", 0.8), mark("group B", PALETTE.dropped, "triangle", 0.8)];
const SHUFFLE = mark("shuffles", PALETTE.out, "square");
const REAL = mark("the real labels", PALETTE.theory, "tick");
const MOST_SHIFT = 2;
const MOST_WIDTH = 2;
const DEEPEST = 0.5;
const WIDEST = 0.2; // of the statistic's axis, unless it is greater
const BINS = 40;
const TIED = 1e-9;
const HALVES = [0, 0.25, 0.5].map((value) => ({ value, label: String(value) }));

export class Groups extends Figure {
  /** @type {number[]} The statistic of each shuffle so far. */
  #shuffles = [];
  #showsShuffle = false;

  /** @param {{first: number[][], second: number[][], shuffles: number}} data */
  constructor(data) {
    super("Two groups, their DD-plot, and how far shuffled labels lie from its diagonal");
    this.data = data;
    this.shift = new Slider("Shift B", { min: 0, max: MOST_SHIFT, step: 0.1, value: 0 }, () => this.#shuffleTo(0));
    this.width = new Slider("Widen B", { min: 1, max: MOST_WIDTH, step: 0.1, value: 1 }, () => this.#shuffleTo(0));
    const once = button("Shuffle once", () => this.#shuffleTo(this.#shuffles.length + 1, { isShown: true }));
    const many = button(`Shuffle ${data.shuffles} times`, () => this.#shuffleTo(data.shuffles), { class: "dv-main" });
    this.controls.append(this.shift.node, this.width.node, once, many);
    this.box = boxAround([...data.first, ...this.#second(MOST_SHIFT, MOST_WIDTH), ...this.#second(0, MOST_WIDTH)]);
  }

  #second(shift = this.shift.value, width = this.width.value) {
    return this.data.second.map(([x, y]) => [x * width + shift, y * width].map((value) => Math.round(100 * value) / 100));
  }

  cloud() {
    return [...this.data.first, ...this.#second()];
  }

  /** The groups under the real labels, or under a shuffle. @param {?number} shuffle */
  #groups(shuffle = null) {
    const points = shuffle === null ? this.cloud() : shuffled(this.cloud(), generator(shuffle));
    return [points.slice(0, this.data.first.length), points.slice(this.data.first.length)];
  }

  /** @param {number} count */
  #shuffleTo(count, { isShown = false } = {}) {
    this.#shuffles = Array.from({ length: count }, (_, k) => this.#shuffles[k] ?? differenceOf(this.#groups(k)));
    this.#showsShuffle = isShown;
    this.show();
  }

  finish() {
    this.shift.input.value = "1";
    this.#shuffleTo(this.data.shuffles);
  }

  numbers() {
    const statistic = differenceOf(this.#groups());
    const shuffles = this.#shuffles.length;
    const asFar = this.#shuffles.filter((own) => own >= statistic - TIED).length;
    return { statistic: statistic.toFixed(3), shuffles, asFar, p: ((1 + asFar) / (1 + shuffles)).toPrecision(2) };
  }

  describe() {
    const numbers = this.numbers();
    this.shift.say(this.shift.value.toFixed(1));
    this.width.say(`×${this.width.value.toFixed(1)}`);
    this.hasBeenTried ||= numbers.shuffles >= this.data.shuffles && (this.shift.value > 0 || this.width.value > 1);
    const test = numbers.shuffles ? "Shuffles that lie as far: **@asFar of @shuffles**, so **p = @p**." : "Is that more than chance?";
    return { legend: [...LOOKS, SHUFFLE, REAL], readout: [paragraph(`The real labels lie @statistic from the diagonal on average. ${test}`, numbers)] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    const [above, below] = rowsOf(area, 0.7);
    const [left, right] = columnsOf(above, 2);
    const groups = this.#groups(this.#showsShuffle ? this.#shuffles.length - 1 : null);
    const plane = fitted(this.box, inset(left, { left: 0.5, top: 2, right: 0.5, bottom: 0.5 }));
    const plot = fitted([-0.02, -0.02, DEEPEST, DEEPEST], inset(right, { left: 3, top: 1.8, right: 1, bottom: 2.6 }));
    return [
      plane.title(this.#showsShuffle ? "Shuffled labels" : "Real labels"),
      groups.map((points, k) => plane.marks(points, LOOKS[k])),
      plot.across("depth in A", HALVES),
      plot.up("depth in B", HALVES),
      plot.line([[0, 0], [DEEPEST, DEEPEST]], PALETTE.out, { dashed: true }),
      depthsInBoth(groups).map((depths, k) => plot.marks(depths, LOOKS[k])),
      this.#paintShuffles(below),
    ];
  }

  /** @param {Area} area */
  #paintShuffles(area) {
    const real = differenceOf(this.#groups());
    const widest = Math.max(WIDEST, 1.05 * real, ...this.#shuffles);
    const step = widest / BINS;
    const counts = Array.from({ length: BINS + 1 }, (_, bin) => this.#shuffles.filter((own) => Math.floor(own / step) === bin).length);
    const highest = Math.max(4, ...counts);
    const chart = new Plane([0, 0, widest + step, highest], inset(area, { left: 1, top: 0.4, right: 1.2, bottom: 2.6 }));
    return [
      ...chart.across("mean distance from the diagonal"),
      ...counts.map((count, bin) => chart.bar([bin * step, 0, (bin + 0.9) * step, count], SHUFFLE.colour, 0.7)),
      chart.line([[real, 0], [real, highest]], REAL.colour, { width: 0.22 }),
    ];
  }
}

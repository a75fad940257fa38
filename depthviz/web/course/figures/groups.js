// Shift and widen one of two groups beside their DD-plot, and then shuffle the labels.
import { button } from "../../core/dom.js";
import { paragraph } from "../../core/formulas.js";
import { mark } from "../../core/marks.js";
import { Slider } from "../controls.js";
import { Figure } from "../figure.js";
import { generator, shuffled } from "../maths/random.js";
import { asLarge, depthsInBoth, rankScores, statisticsOf } from "../maths/samples.js";
import { Plane, boxAround, columnsOf, fitted, inset, rowsOf } from "../plane.js";

/** @import { Area } from "../plane.js" */

const LOOKS = [mark("group A", PALETTE.active, "circle", 0.8), mark("group B", PALETTE.dropped, "triangle", 0.8)];
const SHUFFLE = mark("shuffles", PALETTE.out, "square");
const REAL = mark("the real labels", PALETTE.theory, "tick");
const MOST_SHIFT = 2;
const MOST_WIDTH = 2;
const DEEPEST = 0.5;
const TESTS = ["location: L", "spread: S"];
const WIDEST = 12; // of the statistic's axis, unless it is greater
const BINS = 24;
const HALVES = [0, 0.25, 0.5].map((value) => ({ value, label: String(value) }));

export class Groups extends Figure {
  /** @type {number[][]} The two statistics of each shuffle so far. */
  #shuffles = [];
  #showsShuffle = false;
  /** @type {number[][]} Those of the points, which no shuffle changes. */
  #scores = [];

  /** @param {{first: number[][], second: number[][], shuffles: number}} data */
  constructor(data) {
    super("Two groups, their DD-plot, and their statistics of location and spread under shuffled labels");
    this.data = data;
    this.shift = new Slider("Shift B", { min: 0, max: MOST_SHIFT, step: 0.1, value: 0 }, () => this.#shuffleTo(0));
    this.width = new Slider("Widen B", { min: 1, max: MOST_WIDTH, step: 0.1, value: 1 }, () => this.#shuffleTo(0));
    const once = button("Shuffle once", () => this.#shuffleTo(this.#shuffles.length + 1, { isShown: true }));
    const many = button(`Shuffle ${data.shuffles} times`, () => this.#shuffleTo(data.shuffles), { class: "dv-main" });
    this.controls.append(this.shift.node, this.width.node, once, many);
    this.box = boxAround([...data.first, ...this.#second(MOST_SHIFT, MOST_WIDTH), ...this.#second(0, MOST_WIDTH)]);
    this.#scores = rankScores(this.cloud());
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
    this.#scores = rankScores(this.cloud());
    this.#shuffles = Array.from({ length: count }, (_, k) => statisticsOf(shuffled(this.#scores, generator(k)), this.data.first.length));
    this.#showsShuffle = isShown;
    this.show();
  }

  finish() {
    this.shift.input.value = "1";
    this.#shuffleTo(this.data.shuffles);
  }

  #real() {
    return statisticsOf(this.#scores, this.data.first.length);
  }

  numbers() {
    const [location, spread] = this.#real().map((value) => value.toFixed(1));
    const shuffles = this.#shuffles.length;
    const counts = asLarge(this.#real(), this.#shuffles);
    const [pLocation, pSpread] = counts.map((count) => ((1 + count) / (1 + shuffles)).toPrecision(2));
    return { location, spread, shuffles, asLarge: counts[0], pLocation, pSpread };
  }

  describe() {
    const numbers = this.numbers();
    this.shift.say(this.shift.value.toFixed(1));
    this.width.say(`×${this.width.value.toFixed(1)}`);
    this.hasBeenTried ||= numbers.shuffles >= this.data.shuffles && (this.shift.value > 0 || this.width.value > 1);
    const test = numbers.shuffles ? "By the shuffles, **p = @pLocation** for location and **p = @pSpread** for spread." : "Is that more than chance?";
    return { legend: [...LOOKS, SHUFFLE, REAL], readout: [paragraph(`The real labels give L = @location and S = @spread. ${test}`, numbers)] };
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
      columnsOf(below, 2).flatMap((half, test) => this.#paintShuffles(half, test)),
    ];
  }

  /** @param {Area} area @param {number} test */
  #paintShuffles(area, test) {
    const real = this.#real()[test];
    const values = this.#shuffles.map((shuffle) => shuffle[test]);
    const widest = Math.max(WIDEST, 1.05 * real, ...values);
    const step = widest / BINS;
    const counts = Array.from({ length: BINS + 1 }, (_, bin) => values.filter((value) => Math.floor(value / step) === bin).length);
    const highest = Math.max(4, ...counts);
    const chart = new Plane([0, 0, widest + step, highest], inset(area, { left: 1, top: 0.4, right: 1.2, bottom: 2.6 }));
    return [
      ...chart.across(TESTS[test]),
      ...counts.map((count, bin) => chart.bar([bin * step, 0, (bin + 0.9) * step, count], SHUFFLE.colour, 0.7)),
      chart.line([[real, 0], [real, highest]], REAL.colour, { width: 0.22 }),
    ];
  }
}

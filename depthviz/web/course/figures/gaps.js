// A Gaussian against a ring, round by round: who is left, and with what gap.
import { mark } from "../../core/marks.js";
import { percent, whole } from "../../core/numbers.js";
import { Slider, table } from "../controls.js";
import { Figure } from "../figure.js";
import { Plane, boxAround, columnsOf, fitted, inset, rowsOf } from "../plane.js";

/** @import { Area } from "../plane.js" */
/** @typedef {{name: string, points: number[][], gaps: number[], medianGap: number, hardness: number, capped: number, exits: number[], isExact: boolean[], costs: number[]}} Cloud */

const DROPPED = mark("dropped", PALETTE.out, "circle", 0.3, 0.45);
const IN_PLAY = mark("in play", PALETTE.active, "circle", 0.4);
const EXACT = mark("computed exactly", PALETTE.theory, "circle", 0.4);
const POWERS = [-4, 0]; // of ten, between which gaps are drawn; smaller ones join the first bin
const BINS = 24;
const TICKS = [{ value: -3, label: "0.001" }, { value: -1, label: "0.1" }];

export class Gaps extends Figure {
  /** @param {{clouds: Cloud[]}} data */
  constructor({ clouds }) {
    super("A Gaussian and a ring, each above the histogram of its gaps");
    this.clouds = clouds;
    this.last = Math.max(...clouds.map(({ costs }) => costs.length));
    this.round = new Slider("Round", { min: 0, max: this.last, value: 0 }, () => this.show());
    this.controls.append(this.round.node);
  }

  finish() {
    this.round.input.value = String(this.last);
  }

  numbers() {
    const [easy, hard] = this.clouds;
    return { easy: rough(easy.hardness), hard: rough(hard.hardness), easyCapped: rough(easy.capped), hardCapped: rough(hard.capped) };
  }

  /** @param {Cloud} cloud */
  #stylesOf({ exits, isExact }) {
    return exits.map((exit) => {
      if (exit > this.round.value) return IN_PLAY;
      return isExact[exit - 1] ? EXACT : DROPPED;
    });
  }

  describe() {
    const { value: round } = this.round;
    this.round.say(`${round} of ${this.last}`);
    this.hasBeenTried ||= round === this.last;
    const count = (/** @type {Cloud} */ cloud, /** @type {object} */ style) => whole(this.#stylesOf(cloud).filter((other) => other === style).length);
    const rows = this.clouds.map((cloud) => [cloud.name, count(cloud, IN_PLAY), count(cloud, EXACT), percent([0, ...cloud.costs][Math.min(round, cloud.costs.length)])]);
    return { legend: [IN_PLAY, DROPPED, EXACT].map((style) => ({ ...style, size: 1 })), readout: [table([["", "In play", "Exact", "Cost, of every depth's"], ...rows])] };
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    return columnsOf(area, this.clouds.length).flatMap((column, k) => {
      const cloud = this.clouds[k];
      const styles = this.#stylesOf(cloud);
      const [above, below] = rowsOf(column, 0.6);
      const plane = fitted(boxAround(cloud.points), inset(above, { left: 0.5, top: 1.8, right: 0.5, bottom: 0.5 }));
      const layers = [DROPPED, IN_PLAY, EXACT].map((style) => plane.dots(cloud.points.filter((_, point) => styles[point] === style), style));
      return [plane.title(cloud.name), layers, ...histogram(cloud.gaps, styles, below)];
    });
  }
}

/** @param {number} value */
function rough(value) {
  return whole(Number(value.toPrecision(2)));
}

/** @param {number[]} gaps @param {import("../../core/marks.js").Mark[]} styles @param {Area} area */
function histogram(gaps, styles, area) {
  const [low, high] = POWERS;
  const width = (high - low) / BINS;
  const bins = Array.from({ length: BINS }, () => new Map([EXACT, IN_PLAY, DROPPED].map((style) => [style, 0])));
  for (const [point, gap] of gaps.entries()) {
    const bin = bins[Math.max(0, Math.floor((Math.log10(gap) - low) / width))];
    bin.set(styles[point], (bin.get(styles[point]) ?? 0) + 1);
  }
  const tallest = Math.max(...bins.map((bin) => [...bin.values()].reduce((sum, count) => sum + count)));
  const chart = new Plane([low, 0, high, tallest], inset(area, { left: 0.8, top: 0.3, right: 0.8, bottom: 2.6 }));
  const bars = bins.flatMap((bin, k) => {
    let below = 0;
    return [...bin].map(([style, count]) => {
      below += count;
      return chart.bar([low + k * width, below - count, low + (k + 0.9) * width, below], style.colour, style.opacity);
    });
  });
  return [chart.across("arms by gap Δ (log scale)", TICKS), bars];
}

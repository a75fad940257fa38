// Elimination in three views: step by step, in a race with its rivals, and on Explore's 2,000 arms.
import { clamp, whole } from "../../core/numbers.js";
import { Tabs } from "../controls.js";
import { Figure } from "../figure.js";
import { letterOf } from "./common.js";
import { ManyArms } from "./elimination-many.js";
import { Race, findingsOf } from "./elimination-race.js";
import { Stepping } from "./elimination-steps.js";

/** @import { Numbers } from "../../core/formulas.js" */
/** @typedef {{means: number[], delta: number, runs: number, budget: number, rounds: import("./elimination-many.js").Round[]}} Data */

const MEAN_RANGE = [0.02, 0.9];
const KEY_STEP = 0.01;

export class Elimination extends Figure {
  /** @type {?Numbers} */
  #findings = null;

  /** @param {Data} data */
  constructor(data) {
    super("The arms' intervals, and the pulls that four algorithms need");
    const show = () => this.show();
    this.data = data;
    this.means = [...data.means];
    this.stepping = new Stepping(this.means, data.delta, show);
    this.race = new Race(this.means, data, show);
    /** @type {Record<string, Stepping | Race | ManyArms>} */
    this.views = { Intervals: this.stepping, Race: this.race, [`${whole(data.rounds[0].entered)} arms`]: new ManyArms(data.rounds, show) };
    this.tabs = new Tabs("View", Object.keys(this.views), show);
    this.controls.append(this.tabs.node, ...Object.values(this.views).flatMap((view) => view.controls));
    for (const arm of this.means.keys()) {
      this.addHandle(`The true mean of ${letterOf(arm)}`, {
        at: () => (this.#view === this.stepping ? [arm, this.means[arm]] : null),
        moved: ([, mean]) => this.#setMean(arm, mean),
        nudged: ([, way]) => this.#setMean(arm, this.means[arm] + way * KEY_STEP),
      });
    }
  }

  finish() {
    this.stepping.stepToFirstDrop();
  }

  get #view() {
    return this.views[this.tabs.value];
  }

  /** @param {number} arm @param {number} mean */
  #setMean(arm, mean) {
    this.means[arm] = Math.round(100 * clamp(mean, MEAN_RANGE[0], MEAN_RANGE[1])) / 100;
    this.stepping.replay();
    this.race.forget();
  }

  numbers() {
    return this.#view.numbers();
  }

  findings() {
    this.#findings ??= findingsOf(this.data);
    return this.#findings;
  }

  describe() {
    for (const view of Object.values(this.views)) {
      for (const node of view.controls) node.hidden = view !== this.#view;
    }
    this.hasBeenTried ||= this.race.isFinished;
    return this.#view.describe();
  }

  /** @type {Figure["paint"]} */
  paint(area) {
    if (this.#view === this.stepping) this.plane = this.stepping.planeIn(area);
    return this.#view.paint(area);
  }
}

// Successive elimination on a few arms, a step at a time.
import { button } from "../../core/dom.js";
import { paragraph } from "../../core/formulas.js";
import { mark } from "../../core/marks.js";
import { whole } from "../../core/numbers.js";
import { anytimeRadius } from "../maths/intervals.js";
import { Rewards, successiveElimination } from "../maths/textbook.js";
import { Plane, inset } from "../plane.js";
import { letterOf } from "./common.js";

/** @import { Area } from "../plane.js" */

export const IN_PLAY = mark("interval", PALETTE.active, "bar");
export const DROPPED = mark("dropped", PALETTE.out, "bar");
export const LINE = mark("highest lower bound", PALETTE.dropped, "dash");
export const RULE = "**The rule:** drop an arm whose upper bound is below the highest lower bound";
const MEAN = mark("true mean: drag it", "currentColor", "ring", 1.3);
const FIRST_PULLS = 50;
const GROWTH = 1.6;

export class Stepping {
  #seed = 0;
  #pulls = FIRST_PULLS; // of each arm in play
  #before = 0; // the same, a step earlier

  /** @param {number[]} means The figure changes them in place. @param {number} delta @param {() => void} show */
  constructor(means, delta, show) {
    this.means = means;
    this.delta = delta;
    this.rewards = new Rewards(means, this.#seed);
    this.outcome = successiveElimination(this.rewards, delta);
    const then = (/** @type {() => void} */ action) => () => {
      action();
      show();
    };
    this.controls = [button("Step", then(() => this.#step()), { class: "dv-main" }), button("New run", then(() => this.#restart()))];
  }

  /** Runs again with the same luck, after a mean has changed. */
  replay() {
    this.rewards = new Rewards(this.means, this.#seed);
    this.outcome = successiveElimination(this.rewards, this.delta);
    this.#pulls = Math.min(this.#pulls, this.#end);
  }

  get #end() {
    return Math.max(...this.outcome.pulls);
  }

  /** Steps on, and stops at the first drop on its way, so that the rule is seen at work. */
  #step() {
    if (this.#pulls === this.#end) return;
    this.#before = this.#pulls;
    this.#pulls = Math.min(Math.ceil(GROWTH * this.#pulls), ...this.outcome.pulls.filter((pulls) => pulls > this.#pulls));
  }

  stepToFirstDrop() {
    while (this.#pulls < Math.min(...this.outcome.pulls)) this.#step();
  }

  #restart() {
    this.#seed++;
    this.#before = 0;
    this.#pulls = FIRST_PULLS;
    this.replay();
  }

  #arms() {
    const { best, pulls: last } = this.outcome;
    return this.means.map((_, arm) => {
      const pulls = Math.min(this.#pulls, last[arm]);
      const estimate = this.rewards.estimate(arm, pulls);
      const radius = anytimeRadius(pulls, this.means.length, this.delta);
      const staysToTheEnd = best === null ? last[arm] === this.#end : arm === best;
      return { arm, pulls, estimate, lower: estimate - radius, upper: estimate + radius, isOut: pulls === last[arm] && !staysToTheEnd };
    });
  }

  #line() {
    return Math.max(...this.#arms().filter(({ isOut }) => !isOut).map(({ lower }) => lower));
  }

  numbers() {
    const radius = anytimeRadius(this.#pulls, this.means.length, this.delta);
    return { arms: this.means.length, t: whole(this.#pulls), radius: radius.toFixed(3), line: this.#line().toFixed(3).replace("-", "−") };
  }

  #news() {
    const arms = this.#arms();
    const { best } = this.outcome;
    const spent = `${whole(arms.reduce((sum, { pulls }) => sum + pulls, 0))} pulls so far.`;
    if (this.#pulls === this.#end) return best === null ? `${spent} It gave up: the best arms are too close.` : `${spent} **${letterOf(best)} is the last one left.**`;
    const dropped = arms.filter(({ isOut, pulls }) => isOut && pulls > this.#before).map(({ arm }) => letterOf(arm));
    return `${spent} ${dropped.length ? `**Just dropped: ${dropped.join(", ")}.**` : "This step drops none."}`;
  }

  describe() {
    return { legend: [IN_PLAY, DROPPED, LINE, MEAN], readout: [paragraph(`${RULE}, now @line.`, this.numbers()), paragraph(this.#news())] };
  }

  /** @param {Area} area */
  planeIn(area) {
    return new Plane([-0.5, 0, this.means.length - 0.5, 1], inset(area, { left: 3, top: 1.8, right: 0.3, bottom: 2.8 }));
  }

  /** @param {Area} area */
  paint(area) {
    const chart = this.planeIn(area);
    const line = Math.max(this.#line(), 0);
    const bars = this.#arms().flatMap(({ arm, pulls, estimate, lower, upper, isOut }) => {
      const { colour } = isOut ? DROPPED : IN_PLAY;
      return [
        chart.bar([arm - 0.28, Math.max(lower, 0), arm + 0.28, Math.min(upper, 1)], colour, 0.45),
        chart.line([[arm - 0.28, estimate], [arm + 0.28, estimate]], colour, { width: 0.2 }),
        chart.label([arm, 0], letterOf(arm), { shift: [0, 0.85], look: isOut ? "dv-struck" : "dv-large" }),
        chart.label([arm, 0], whole(pulls), { shift: [0, 2.15], look: "dv-tick" }),
      ];
    });
    return [
      chart.up("mean reward"),
      chart.label([-0.5, 0], "pulls", { shift: [-0.5, 2.15], align: "end", look: "dv-tick" }),
      bars,
      chart.line([[-0.5, line], [chart.box[2], line]], LINE.colour, { width: 0.18, dashed: true }),
      chart.marks(this.means.map((mean, arm) => [arm, mean]), MEAN),
    ];
  }
}

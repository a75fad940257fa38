// The four textbook algorithms on the same rewards, over many runs.
import { button } from "../../core/dom.js";
import { paragraph } from "../../core/formulas.js";
import { mark } from "../../core/marks.js";
import { median, whole } from "../../core/numbers.js";
import { Slider } from "../controls.js";
import { MOST_PULLS, Rewards, lucb, successiveElimination, successiveHalving, uniformSampling } from "../maths/textbook.js";
import { Plane, inset } from "../plane.js";

/** @import { Area } from "../plane.js" */
/** @import { Outcome } from "../maths/textbook.js" */
/** @typedef {{delta: number, runs: number, budget: number}} Terms */

const NAMES = ["Uniform sampling", "Successive elimination", "LUCB", "Successive halving"];
const CONFIDENT = mark("fixed confidence", PALETTE.active, "square");
const BUDGETED = mark("fixed budget", PALETTE.theory, "square");
const BUDGETS = [50, 100, 200, 400, 800, 1600, 3200];
const RUNS_A_FRAME = 2;

/** @param {number[]} means @param {number} seed @param {{delta: number, budget: number}} terms */
function runAll(means, seed, { delta, budget }) {
  const rewards = new Rewards(means, seed);
  return [uniformSampling(rewards, delta), successiveElimination(rewards, delta), lucb(rewards, delta), successiveHalving(rewards, budget)];
}

/** For each algorithm, its median pulls and how its runs ended. @param {number[]} means @param {Outcome[][]} runs */
function summed(means, runs) {
  return NAMES.map((_, k) => {
    const results = runs.map((outcomes) => outcomes[k]);
    const totals = results.map(({ pulls }) => pulls.reduce((sum, count) => sum + count));
    return {
      pulls: median(totals),
      errors: results.filter(({ best }) => best !== null && means[best] < Math.max(...means)).length,
      unfinished: results.filter(({ best }) => best === null).length,
    };
  });
}

/** The race as the lesson first sets it, for its explanation. @param {Terms & {means: number[]}} data */
export function findingsOf({ means, runs, delta, budget }) {
  const [uniform, elimination, leaders, halving] = summed(means, Array.from({ length: runs }, (_, seed) => runAll(means, seed, { delta, budget })));
  return {
    ratio: elimination.pulls / uniform.pulls,
    uniformPulls: whole(uniform.pulls),
    eliminationPulls: whole(elimination.pulls),
    lucbPulls: whole(leaders.pulls),
    budget,
    halvingErrors: halving.errors,
  };
}

export class Race {
  /** @type {Outcome[][]} */
  #runs = [];
  #frame = 0;

  /** @param {number[]} means The figure changes them in place. @param {Terms} terms @param {() => void} show */
  constructor(means, terms, show) {
    this.means = means;
    this.terms = terms;
    this.show = show;
    this.budget = new Slider("Budget for halving", { min: 0, max: BUDGETS.length - 1, value: BUDGETS.indexOf(terms.budget) }, () => this.#halveAgain());
    this.controls = [button(`Run ${terms.runs} times`, () => this.#start(), { class: "dv-main" }), this.budget.node];
  }

  numbers() {
    return { arms: this.means.length };
  }

  get isFinished() {
    return this.#runs.length === this.terms.runs;
  }

  forget() {
    cancelAnimationFrame(this.#frame);
    this.#runs = [];
  }

  #start() {
    this.forget();
    this.#runSome();
  }

  #runSome() {
    const terms = { delta: this.terms.delta, budget: BUDGETS[this.budget.value] };
    for (let k = 0; k < RUNS_A_FRAME && !this.isFinished; k++) this.#runs.push(runAll(this.means, this.#runs.length, terms));
    if (!this.isFinished) this.#frame = requestAnimationFrame(() => this.#runSome());
    this.show();
  }

  #halveAgain() {
    for (const [seed, outcomes] of this.#runs.entries()) outcomes.splice(-1, 1, successiveHalving(new Rewards(this.means, seed), BUDGETS[this.budget.value]));
    this.show();
  }

  describe() {
    this.budget.say(whole(BUDGETS[this.budget.value]));
    const progress = this.#runs.length ? `Runs so far: **${this.#runs.length}**.` : "Nothing has run yet.";
    const hasGivenUp = this.#runs.some((outcomes) => outcomes.some(({ best }) => best === null));
    const limit = hasGivenUp ? ` A run gives up after ${whole(MOST_PULLS)} pulls.` : "";
    return { legend: [CONFIDENT, BUDGETED], readout: [paragraph(`${progress} In each run all four get the same rewards, and δ is ${this.terms.delta}.${limit}`)] };
  }

  /** @param {Area} area */
  paint(area) {
    const results = this.#runs.length ? summed(this.means, this.#runs) : [];
    const chart = new Plane([0, 0, Math.max(1, ...results.map(({ pulls }) => pulls)), NAMES.length], inset(area, { left: 0.5, top: 0.3, right: 0.5 }));
    return NAMES.map((name, k) => {
      const top = NAMES.length - k;
      const title = chart.label([0, top - 0.16], name, { align: "start", look: "dv-strong" });
      if (!results.length) return [title];
      const { pulls, errors, unfinished } = results[k];
      const ending = `wrong in ${errors} of ${this.#runs.length}${unfinished ? `, gave up in ${unfinished}` : ""}`;
      return [
        title,
        chart.bar([0, top - 0.58, pulls, top - 0.33], (k === NAMES.length - 1 ? BUDGETED : CONFIDENT).colour, 0.85),
        chart.label([0, top - 0.74], `median ${whole(pulls)} pulls; ${ending}`, { align: "start" }),
      ];
    });
  }
}

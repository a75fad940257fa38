// Four textbook ways to find the best arm. They read the same rewards, so that only the rule differs.
import { anytimeRadius } from "./intervals.js";
import { generator } from "./random.js";

/** @typedef {{best: ?number, pulls: number[]}} Outcome `best` is null if it gave up. `pulls` counts each arm's. */

export const MOST_PULLS = 200_000; // arms that tie would otherwise be pulled for ever

/** What each arm pays at its first pull, its second, and so on. */
export class Rewards {
  /** @param {number[]} means @param {number} seed */
  constructor(means, seed) {
    this.means = means;
    this.arms = [...means.keys()];
    this.random = this.arms.map((arm) => generator(seed * means.length + arm));
    this.luck = this.random.map((random) => random()); // breaks ties
    this.totals = this.arms.map(() => [0]);
  }

  /** @param {number} arm @param {number} pulls */
  total(arm, pulls) {
    const totals = this.totals[arm];
    while (totals.length <= pulls) totals.push(totals[totals.length - 1] + Number(this.random[arm]() < this.means[arm]));
    return totals[pulls];
  }

  /** @param {number} arm @param {number} pulls */
  estimate(arm, pulls) {
    return this.total(arm, pulls) / pulls;
  }
}

/** The first of the arms with the greatest value. @param {number[]} arms @param {(arm: number) => number} value */
function highest(arms, value) {
  return arms.reduce((best, arm) => (value(arm) > value(best) ? arm : best));
}

/** Those whose upper bounds reach the highest lower bound. @param {Rewards} rewards @param {number[]} arms @param {number} pulls @param {number} delta */
function contenders(rewards, arms, pulls, delta) {
  const radius = anytimeRadius(pulls, rewards.arms.length, delta);
  const leader = highest(arms, (arm) => rewards.total(arm, pulls));
  const line = rewards.estimate(leader, pulls) - radius;
  return arms.filter((arm) => rewards.estimate(arm, pulls) + radius >= line);
}

/** Pull every arm, until one is left in contention. @param {Rewards} rewards @param {number} delta @returns {Outcome} */
export function uniformSampling(rewards, delta) {
  const { arms } = rewards;
  for (let pulls = 1; ; pulls++) {
    const left = contenders(rewards, arms, pulls, delta);
    if (left.length === 1 || pulls * arms.length >= MOST_PULLS) return { best: left.length === 1 ? left[0] : null, pulls: arms.map(() => pulls) };
  }
}

/** Pull every arm that is still in contention. @param {Rewards} rewards @param {number} delta @returns {Outcome} */
export function successiveElimination(rewards, delta) {
  const pulls = rewards.arms.map(() => 0);
  let left = rewards.arms;
  for (let spent = 0; left.length > 1; ) {
    if (spent >= MOST_PULLS) return { best: null, pulls };
    for (const arm of left) pulls[arm]++;
    spent += left.length;
    left = contenders(rewards, left, pulls[left[0]], delta);
  }
  return { best: left[0], pulls };
}

/** Pull the leader, and the rival with the highest upper bound. @param {Rewards} rewards @param {number} delta @returns {Outcome} */
export function lucb(rewards, delta) {
  const { arms } = rewards;
  const pulls = arms.map(() => 1);
  const estimates = arms.map((arm) => rewards.estimate(arm, 1));
  const radii = arms.map(() => anytimeRadius(1, arms.length, delta));
  for (let spent = arms.length; spent < MOST_PULLS; spent += 2) {
    const leader = highest(arms, (arm) => estimates[arm]);
    const rival = highest(arms, (arm) => (arm === leader ? -Infinity : estimates[arm] + radii[arm]));
    if (estimates[rival] + radii[rival] < estimates[leader] - radii[leader]) return { best: leader, pulls };
    for (const arm of [leader, rival]) {
      pulls[arm]++;
      estimates[arm] = rewards.estimate(arm, pulls[arm]);
      radii[arm] = anytimeRadius(pulls[arm], arms.length, delta);
    }
  }
  return { best: null, pulls };
}

/** Successive halving. Each stage has an equal part of the budget, and keeps the half that paid best in it. @param {Rewards} rewards @param {number} budget @returns {Outcome} */
export function successiveHalving(rewards, budget) {
  const stages = Math.ceil(Math.log2(rewards.arms.length));
  const pulls = rewards.arms.map(() => 0);
  let left = rewards.arms;
  while (left.length > 1) {
    const before = pulls[left[0]];
    const after = before + Math.floor(budget / (stages * left.length));
    const paid = (/** @type {number} */ arm) => rewards.total(arm, after) - rewards.total(arm, before);
    for (const arm of left) pulls[arm] = after;
    left = left.toSorted((a, b) => paid(b) - paid(a) || rewards.luck[b] - rewards.luck[a]).slice(0, Math.ceil(left.length / 2));
  }
  return { best: left[0], pulls };
}

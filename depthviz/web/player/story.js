// The story of the leader or the picked point: where it stands, its duel, and why it left.
import { short, whole } from "../core/numbers.js";

/** @import { Run } from "./run.js" */
/** @import { Scene } from "./scene.js" */

/** @param {Scene} scene */
export function storyOf(scene) {
  const { run, measured, settled, subject, depths, estimate, state } = scene;
  const hasLeader = !Number.isNaN(estimate[subject]) && (!run.isLast(settled) || run.record.question === "median");
  if (!run.length || (state.picked === null && !hasLeader)) return "Click any point, or type its row, to follow it.";
  const position = run.valuesOf(subject).map((value) => short(value, Math.abs(value) < 1e4 ? 4 : 12));
  const who = `${state.picked === null && !run.isLast(settled) ? "The leader: " : ""}${run.name(subject)} at (${position.join(", ")}).`;
  const exact = depths && run.computed[subject] > measured ? `Exact depth ${short(depths[subject], 4)}.` : "";
  return [who, standing(scene), exact, lastThrow(scene), duel(scene), exitOf(run, subject, settled)].filter(Boolean).join(" ");
}

/** @param {Scene} scene */
function standing({ run, measured, thrown, subject, estimate: sofar }) {
  if (measured === 0 && !thrown) return "";
  if (measured === 0 && thrown) return `Depth about ${short(sofar[subject], 2)} after throw ${thrown.index + 1}.`;
  const { estimate, lower, upper, total } = run.latest(subject, measured);
  if (run.computed[subject] <= measured) return `${run.record.isExact ? "Exact" : "Approximate"} depth ${short(estimate[subject], 5)}.`;
  if (lower[subject] === upper[subject]) return `Its bounds meet at depth ${short(estimate[subject], 5)}.`;
  return `Depth about ${short(estimate[subject])} (${short(lower[subject])} to ${short(upper[subject])}) from ${whole(total)} samples.`;
}

/** @param {Scene} scene */
function lastThrow({ run, thrown, subject }) {
  if (!thrown || !run.record.hasHits || run.exits[subject] < thrown.round) return "";
  return `This ${run.record.noun[0]} is a ${run.isHit(subject, thrown) ? "hit" : "miss"} for it.`;
}

/** The sentence on a duel. A sample is a win or a loss only if it tells the point from the champion. @param {Scene} scene */
function duel({ run, measured, subject }) {
  const { contest, wins, losses, beaten } = run.latest(subject, measured);
  if (contest?.champions.includes(subject) && !beaten[subject]) return contest.champions.length > 1 ? "It is one of the champions." : "It is the champion.";
  if (!contest || wins[subject] + losses[subject] === 0) return "";
  const [won, lost] = [wins[subject], losses[subject]].map((count) => (count < 10 ? short(count, 2) : whole(count)));
  if (beaten[subject]) return `It lost ${lost} to ${won} against the champion.`;
  return `Against the champion it has won ${won} samples and lost ${lost}.`;
}

/** @param {Run} run @param {number} point @param {number} settled */
export function exitOf(run, point, settled) {
  const exit = run.exits[point];
  if (exit > settled) return "Still in play.";
  if (!run.hasSamples && !run.record.groupCount) return run.groups[point] === 0 ? "It is in the answer." : "It is not in the answer.";
  if (!run.hasSamples) return `It is in group ${whole(run.groups[point] + 1)}.`;
  const verdict = run.groups[point] === 0 ? "Accepted" : "Dropped";
  const verb = run.record.groupCount ? `Placed in group ${whole(run.groups[point] + 1)}` : verdict;
  return `${verb} in round ${exit}: ${reason(run, point)}.`;
}

/** @param {Run} run @param {number} point */
function reason(run, point) {
  const { lower, upper } = run.round(run.exits[point]);
  const [above, below] = [run.linesAbove[point], run.linesBelow[point]];
  const name = run.record.question === "median" ? "the highest lower bound," : "the line at";
  const parts = [run.record.reasonWords[run.reasons[point]]];
  if (!Number.isNaN(above)) {
    const [bound, line] = toldApart(upper[point], above);
    parts.push(`its upper bound fell below ${name} ${line}, to ${bound}`);
  }
  if (!Number.isNaN(below)) {
    const [bound, line] = toldApart(lower[point], below);
    parts.push(lower[point] === below ? `its lower bound reached ${name} ${line}` : `its lower bound rose above ${name} ${line}, to ${bound}`);
  }
  const countsForNothing = run.record.question === "lstatistic" && run.groups[point] !== 0;
  return parts.filter(Boolean).join(", and ") + (countsForNothing ? ". Its rank has no weight" : "");
}

/** Two numbers, with as many digits as it takes to show that they differ. @param {number} one @param {number} other */
function toldApart(one, other) {
  let digits = 3;
  while (one !== other && short(one, digits) === short(other, digits)) digits++;
  return [short(one, digits), short(other, digits)];
}

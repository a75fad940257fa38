// The story of the leader or the picked point: where it stands, its duel, and why it left.
import { short, whole } from "../core/numbers.js";

/** @import { Run } from "./run.js" */
/** @import { Scene } from "./scene.js" */

/** @param {Scene} scene */
export function storyOf(scene) {
  const { run, measured, settled, subject, depths, estimate, state } = scene;
  const hasLeader = !Number.isNaN(estimate[subject]) && (!run.isLast(settled) || run.record.question === "median");
  if (!run.length || (state.picked === null && !hasLeader)) return "Click any point, or type its row, to follow it.";
  const position = run.positions[subject].map((value) => short(value, Math.abs(value) < 1e4 ? 4 : 12));
  const who = `${state.picked === null && !run.isLast(settled) ? "The leader: " : ""}${run.name(subject)} at (${position.join(", ")}).`;
  const exact = depths && !run.latest(subject, measured).exact ? `Exact depth ${short(depths[subject], 4)}.` : "";
  return [who, standing(scene), exact, lastThrow(scene), duel(scene), fate(run, subject, settled)].filter(Boolean).join(" ");
}

/** @param {Scene} scene */
function standing({ run, measured, thrown, subject, estimate: sofar }) {
  if (measured === 0 && !thrown) return "";
  if (measured === 0 && thrown) return `Depth about ${short(sofar[subject], 2)} after throw ${thrown.index + 1}.`;
  const { estimate, lower, upper, total } = run.latest(subject, measured);
  if (lower[subject] === upper[subject]) return `${run.record.isExact ? "Exact" : "Approximate"} depth ${short(estimate[subject], 5)}.`;
  return `Depth about ${short(estimate[subject])} (${short(lower[subject])} to ${short(upper[subject])}) from ${whole(total)} samples.`;
}

/** @param {Scene} scene */
function lastThrow({ run, thrown, subject }) {
  if (!thrown || !run.record.hasHits || run.exits[subject] < thrown.round) return "";
  return `This ${run.record.noun[0]} is a ${run.isHit(subject, thrown) ? "hit" : "miss"} for it.`;
}

/** A sample is a win or a loss only if it tells the point from the champion. @param {Scene} scene */
function duel({ run, measured, subject }) {
  const { contest, wins, losses, beaten } = run.latest(subject, measured);
  if (contest?.champions.includes(subject) && !beaten[subject]) return contest.champions.length > 1 ? "It is one of the champions." : "It is the champion.";
  if (!contest || wins[subject] + losses[subject] === 0) return "";
  const [won, lost] = [wins[subject], losses[subject]].map((count) => (count < 10 ? short(count, 2) : whole(count)));
  if (beaten[subject]) return `It lost ${lost} to ${won} against the champion.`;
  return `Against the champion it has won ${won} samples and lost ${lost}.`;
}

/** @param {Run} run @param {number} point @param {number} settled */
function fate(run, point, settled) {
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
  const { exact, contest, beaten, allBoundaries } = run.round(run.exits[point]);
  const { question, epsilon } = run.record;
  const isAccepted = run.groups[point] === 0;
  const endsByTolerance = epsilon > 0 && run.isLast(run.exits[point]);
  if (beaten[point] && !isAccepted) return "so many losses are no chance";
  if (exact) return `its ${run.fullDepth} settled it`;
  if (question === "lstatistic" && isAccepted) return "by its estimate its rank counts, and the result is known to within ε";
  if (!allBoundaries && !endsByTolerance) return "its interval cleared those of the other groups";
  const lines = linesCleared(run, point);
  if (lines) return question === "lstatistic" ? `${lines}, so its rank does not count` : lines;
  if (question === "lstatistic") return `${endsByTolerance ? "by its estimate " : ""}its rank does not count`;
  if (endsByTolerance) return isAccepted ? "no error of more than ε was still possible" : "the answer was already within ε without it";
  if (isAccepted && (contest || question === "median")) return "no rival could still beat it";
  return "the other points left it no other place";
}

/** Empty if the point's interval cleared none. @param {Run} run @param {number} point */
function linesCleared(run, point) {
  const { lower, upper, boundaries } = run.round(run.exits[point]);
  const name = run.record.question === "median" ? "the highest lower bound," : "the line at";
  const linesAbove = boundaries.flatMap(([line]) => (line !== null && upper[point] < line ? [line] : []));
  const linesBelow = boundaries.flatMap(([, line]) => (line !== null && lower[point] > line ? [line] : []));
  const reasons = [];
  if (linesAbove.length) reasons.push(`its upper bound fell below ${name} ${short(Math.min(...linesAbove))}`);
  if (linesBelow.length) reasons.push(`its lower bound rose above ${name} ${short(Math.max(...linesBelow))}`);
  return reasons.join(", and ");
}

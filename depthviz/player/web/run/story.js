// The story of the leader or the picked point: where it stands, its duel, and why it left.
import { short, whole } from "../core/numbers.js";

/** @import { Run } from "./run.js" */
/** @import { Scene } from "./scene.js" */

/** @param {Scene} scene */
export function storyOf(scene) {
  const { run, measured, settled, subject, depths, estimate, state } = scene;
  if (!run.length || (state.picked === null && Number.isNaN(estimate[subject]))) return "Click any point, or type its row, to follow it.";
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
  if (lower[subject] === upper[subject]) return `Exact depth ${short(estimate[subject], 5)}.`;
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
  if (contest?.champions.includes(subject) && !beaten[subject]) return "It is the champion.";
  if (!contest || wins[subject] + losses[subject] === 0) return "";
  const [won, lost] = [wins[subject], losses[subject]].map((count) => (count < 10 ? short(count, 2) : whole(count)));
  if (beaten[subject]) return `It lost ${lost} to ${won} against the champion.`;
  return `Against the champion it has won ${won} samples and lost ${lost}.`;
}

/** @param {Run} run @param {number} point @param {number} settled */
function fate(run, point, settled) {
  const exit = run.exits[point];
  if (exit > settled) return "Still in play.";
  const verdict = run.groups[point] === 0 ? "Accepted" : "Dropped";
  const verb = run.record.groupCount ? `Placed in group ${whole(run.groups[point] + 1)}` : verdict;
  return `${verb} in round ${exit}: ${reason(run, point)}.`;
}

/** @param {Run} run @param {number} point */
function reason(run, point) {
  const { exact, lower, upper, boundaries, allBoundaries, contest, beaten } = run.round(run.exits[point]);
  const isMedian = run.record.question === "median";
  const isAccepted = run.groups[point] === 0;
  if (beaten[point]) return "so many losses are no chance";
  if (contest?.champions.includes(point) && isAccepted) return "no rival can still beat the champion";
  if (exact) return "its exact depth settled it";
  if (!allBoundaries) return "its interval cleared those of the other groups";
  const linesAbove = boundaries.flatMap(([line]) => (line !== null && upper[point] < line ? [line] : []));
  const linesBelow = boundaries.flatMap(([, line]) => (line !== null && lower[point] > line ? [line] : []));
  const reasons = [];
  if (linesAbove.length) reasons.push(`its upper end fell below the line at ${short(Math.min(...linesAbove))}`);
  if (linesBelow.length) reasons.push(`its lower end rose above the line at ${short(Math.max(...linesBelow))}`);
  if (reasons.length) return reasons.join(", and ");
  const rivalsLeft = upper.some((end, other) => other !== point && run.exits[other] === run.exits[point] && end >= lower[point]);
  return isMedian && isAccepted && !rivalsLeft ? "no rival could still beat it" : "the answer was already within the tolerance";
}

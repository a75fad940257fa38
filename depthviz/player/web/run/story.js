// The story of the leader or the picked point: who it is, its interval by round, its duel, and why it left.
import { el, short, whole } from "../core/dom.js";

export function storyOf(scene) {
  const { run, number, subject, depths } = scene;
  const place = run.positions[subject].map((value) => short(value, Math.abs(value) < 1e4 ? 4 : 12));
  const exact = depths && !run.latest(subject, number).exact ? `Exact depth ${short(depths[subject], 4)}.` : "";
  const hint = number === 0 ? "Click any point, or type its row, to follow it instead." : "";
  const sentences = [standing(scene), exact, lastThrow(scene), duel(scene), hint || fate(run, subject, number)];
  const text = ` at (${place.join(", ")}). ${sentences.filter(Boolean).join(" ")}`;
  return [el("p", {}, el("b", {}, run.name(subject)), text), ...(number ? [history(run, subject, number)] : [])];
}

function standing({ run, number, thrown, subject }) {
  if (number === 0) return run.hasHits ? `Hits so far: ${run.hits(subject, 1, thrown.index + 1)} of ${thrown.index + 1}.` : "";
  const { exact, estimate, lower, upper, pulls } = run.latest(subject, number);
  if (exact || lower[subject] === upper[subject]) return `Exact depth ${short(estimate[subject], 5)}.`;
  return `Depth about ${short(estimate[subject])} (${short(lower[subject])} to ${short(upper[subject])}) from ${whole(pulls)} samples.`;
}

function lastThrow({ run, number, thrown, subject }) {
  if (!number || !thrown || !run.hasHits || run.exits[subject] < thrown.number) return "";
  return `This ${run.noun[0]} is a ${run.isHit(subject, thrown) ? "hit" : "miss"} for it.`;
}

// A sample is a win or a loss only if it tells the point from the champion.
function duel({ run, number, subject }) {
  const { contest, wins, losses, beaten } = run.latest(subject, number);
  if (contest?.champions.includes(subject) && !beaten[subject]) return "It is the champion.";
  if (!contest || wins[subject] + losses[subject] === 0) return "";
  const [won, lost] = [wins[subject], losses[subject]].map((count) => (count < 10 ? short(count, 2) : whole(count)));
  return beaten[subject] ? `It lost ${lost} to ${won} against the champion.` : `Against the champion it has won ${won} samples and lost ${lost}.`;
}

function fate(run, point, number) {
  const exit = run.exits[point];
  if (exit > number) return "Still in play.";
  const verb = run.groupCount
    ? `Placed in group ${whole(run.groups[point] + 1)}`
    : run.groups[point] === 0 ? "Accepted" : ["median", "lstatistic"].includes(run.question) ? "Dropped" : "Rejected";
  return `${verb} in round ${exit}: ${reason(run, point, run.round(exit))}.`;
}

function reason(run, point, { exact, lower, upper, boundaries, allBoundaries, contest, beaten }) {
  if (beaten?.[point]) return "so many losses are no chance";
  if (contest?.champions.includes(point) && run.groups[point] === 0) return "no rival can still beat the champion";
  const above = boundaries.map(([low]) => low).filter((low) => low !== null && upper[point] < low);
  const below = boundaries.map(([, high]) => high).filter((high) => high !== null && lower[point] > high);
  if (!allBoundaries) return exact ? "its exact depth settled it" : "its interval cleared those of the other groups";
  if (exact && !(above.length && run.question === "median")) return "its exact depth settled it";
  const digits = exact ? 5 : 3;
  const reasons = [
    above.length && `its ${exact ? "depth" : "upper end"} fell below the line at ${short(Math.min(...above), digits)}`,
    below.length && `its lower end rose above the line at ${short(Math.max(...below), digits)}`,
  ].filter(Boolean);
  if (reasons.length) return reasons.join(", and ");
  return run.question === "median" && run.groups[point] === 0
    ? "no rival could still beat it by more than the tolerance"
    : "the answer was already within the tolerance";
}

function history(run, point, number) {
  const rounds = Array.from({ length: Math.min(number, run.exits[point]) }, (_, k) => run.round(k + 1));
  const top = Math.max(...rounds.map((round) => round.upper[point]));
  const bottom = Math.min(...rounds.map((round) => round.lower[point]));
  const x = (k) => 6 + (k * 138) / Math.max(run.length - 1, 1);
  const y = (value) => 50 - (46 * (value - bottom)) / (top - bottom || 1);
  const bars = rounds.map(({ lower, upper, estimate }, k) =>
    el(
      "g",
      {},
      el("title", {}, `Round ${k + 1}: ${short(lower[point])} to ${short(upper[point])}`),
      el("line", { x1: x(k), x2: x(k), y1: y(lower[point]), y2: y(upper[point]), stroke: PALETTE.active, "stroke-width": 3 }),
      el("circle", { cx: x(k), cy: y(estimate[point]), r: 1.8, fill: "currentColor" }),
    ),
  );
  const caption = el("text", { x: 75, y: 65, "text-anchor": "middle", fill: "currentColor", "font-size": 11 }, "its interval by round");
  return el("svg", { viewBox: "0 0 150 68", role: "img", "aria-label": "The point's interval by round" }, bars, caption);
}

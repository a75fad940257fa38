// The cost so far, against computing every depth exactly and against the theory's bound.
import { compact, el, short } from "../core/dom.js";

export function meterOf({ run, number, bound }) {
  const { cost } = run.round(number);
  const percent = (100 * cost) / run.exactAll;
  const rows = [
    ["This run so far", cost, "active", `${percent < 0.001 ? "<0.001" : short(percent, 2)}% of exact`],
    ["Every depth exactly", run.exactAll, "out", ""],
    ...(bound ? [[...bound, "theory", "paper schedule"]] : []),
  ];
  const most = Math.max(run.rounds.at(-1).cost, ...rows.map((row) => row[1]));
  return rows.flatMap(([name, value, colour, remark]) => [
    el("span", {}, name),
    el("span", { class: "dv-track" }, el("i", { style: `width: ${(100 * value) / most}%; background: var(--dv-${colour})` })),
    el("span", {}, el("b", {}, compact(value)), el("span", { class: "dv-soft" }, remark && ` · ${remark}`)),
  ]);
}

// The cost so far, against computing every depth exactly and against the theory's bound.
import { button, compact, el, short } from "../core/dom.js";

// `ask` gets the bound, if it is on offer and not yet there.
export function meterOf({ run, number }, { bound, rough, ask, hint }) {
  const { cost } = run.round(number);
  const percent = (100 * cost) / run.exactAll;
  const rows = [
    ["This run so far", cost, "active", `${percent && percent < 0.001 ? "<0.001" : short(percent, 2)}% of exact`],
    ["Every depth exactly", run.exactAll, "out", "exact-all"],
    ...(bound ? [[...bound, "theory", rough ? "estimated gaps" : "paper schedule"]] : []),
  ];
  const most = Math.max(run.round(run.length).cost, ...rows.map((row) => row[1]));
  const cells = rows.flatMap(([name, value, colour, remark]) => [
    el("span", {}, name),
    el("span", { class: "dv-track" }, el("i", { style: `width: ${(100 * value) / most}%; background: var(--dv-${colour})` })),
    el("span", {}, el("b", {}, compact(value)), el("span", { class: "dv-soft" }, ` · ${remark}`)),
  ]);
  const above = bound?.[1] > run.exactAll && "The bound is above exact-all: its worst case pays for samples and an exact depth.";
  const remark = above || run.noBound || (!bound && ask && [button("Show the theorem's bound", ask), ` ${hint}`]);
  return remark ? [...cells, el("p", { class: "dv-soft" }, remark)] : cells;
}

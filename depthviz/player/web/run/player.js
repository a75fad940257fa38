// The player: puts the panels, controls and texts together, and keeps them on one round and one picked point.
import { putRoundInUrl } from "../widgets/address.js";
import { FlatCloud } from "./cloud2d.js";
import { SolidCloud } from "./cloud3d.js";
import { el, scrolled, unpack, watchLook } from "../core/dom.js";
import { Intervals, lineStyles } from "./intervals.js";
import { legendOf, mark } from "../core/marks.js";
import { meterOf } from "./meter.js";
import { Run } from "./run.js";
import { storyOf } from "./story.js";
import { Transport } from "./transport.js";

const lastSeen = new Map(); // the round that each run was left at, for a return to its page

export class Player {
  // `report(name, value)` tells the host what it may want to act on. Stepping never calls it.
  constructor(parent, report) {
    this.picked = null;
    this.transport = new Transport(() => this.show(true));
    this.overlay = el("input", { type: "checkbox", onchange: () => this.overlayChanged(report) });
    this.follow = el("input", { type: "checkbox", checked: "", onchange: () => this.followChanged() });
    this.row = el("input", { type: "number", min: 1, "aria-label": "Picked row", placeholder: "row", oninput: () => this.rowTyped() });
    this.root = this.build();
    parent.replaceChildren(this.root);
    this.unwatch = watchLook(this.root, () => this.layOut());
  }

  build() {
    const part = (name, tag, attributes = {}) => (this.parts[name] = el(tag, { class: `dv-${name}`, ...attributes }));
    const head = (title, ...controls) => el("div", { class: "dv-head" }, title, ...controls);
    const panel = (name, label, top) =>
      el("div", { class: "dv-panel" }, top, part(name, "div", { role: "group", "aria-label": label }), part(`${name}-legend`, "ul", { class: "dv-legend" }));
    this.parts = {};
    const switches = [el("label", {}, this.follow, "Close in"), el("label", {}, this.overlay, "Exact depths")];
    const costTitle = el("span", {}, el("b", {}, "Cost"), el("span", { class: "dv-soft" }, " in pulls: one pull tests one point against one sample"));
    return el(
      "div",
      { class: "dv dv-player" },
      part("introduction", "p"),
      part("narration", "p", { role: "status", "aria-live": "polite" }),
      el(
        "div",
        { class: "dv-panels" },
        panel("cloud", "The cloud", head(el("b", {}, "The cloud"))),
        panel("intervals", "Confidence intervals", head(el("b", {}, "Confidence intervals"), ...switches)),
      ),
      this.transport.node,
      el(
        "div",
        { class: "dv-foot" },
        el("div", { class: "dv-panel" }, head(costTitle), part("meter", "div")),
        el("div", { class: "dv-panel" }, head(el("b", {}, "One point's story"), this.row), part("story", "div")),
      ),
      part("notes", "p"),
    );
  }

  // Called again whenever the host has news; the state is kept unless the run is another one.
  update(data) {
    const fresh = data.id !== this.data?.id;
    const grown = fresh || data.record.rounds.length !== this.run.length;
    this.data = data;
    if (grown) this.load(fresh);
    this.depths = data.exact && unpack(data.exact.depths, Float64Array);
    this.overlay.disabled = Boolean(data.noExact);
    this.overlay.parentElement.title = data.noExact ?? data.exactHint ?? "";
    this.parts.introduction.textContent = data.brief ? "" : this.run.introduction;
    this.parts.notes.textContent = [...this.run.notes, ...(data.notes ?? [])].join(" ");
    this.layOut();
  }

  load(fresh) {
    const row = fresh || this.picked === null ? null : this.run.rows[this.picked];
    const before = this.run;
    this.run = new Run(this.data.record);
    this.picked = this.indexOf(row);
    if (fresh) {
      this.row.value = "";
      this.transport.setPlaying(false);
      this.wanted = lastSeen.get(this.data.id) ?? this.data.round ?? 1;
      this.intervals?.destroy();
      this.intervals = new Intervals(this.renew("intervals"), (point) => this.pick(point));
    }
    // The zoom and the camera outlive a change of question on the same cloud.
    if (String([before?.axes, before?.ranges]) !== String([this.run.axes, this.run.ranges])) {
      this.cloud?.destroy();
      const Cloud = this.run.axes.length === 3 ? SolidCloud : FlatCloud;
      this.cloud = new Cloud(this.renew("cloud"), (point) => this.pick(point));
    }
    this.transport.load(this.run.length, this.run.finished, this.wanted);
  }

  // A new, empty node for a panel, free of the old panel's listeners.
  renew(name) {
    const node = this.parts[name].cloneNode();
    this.parts[name].replaceWith(node);
    return (this.parts[name] = node);
  }

  layOut() {
    if (!this.run) return;
    const top = this.root.getBoundingClientRect().top + scrolled(this.root);
    this.root.style.setProperty("--dv-height", this.data.fill ? `${innerHeight - top - 16}px` : "0px");
    this.show(false, true);
  }

  show(stepped, resized = false) {
    const { run, picked, parts } = this;
    const { number } = this.transport;
    const depths = this.overlay.checked ? this.depths : null;
    const scene = { run, number, picked, depths, follow: this.follow.checked, bound: this.data.exact?.bound };
    if (stepped) this.wanted = number;
    lastSeen.set(this.data.id, this.wanted);
    const { narration } = run.round(number);
    if (parts.narration.textContent !== narration) parts.narration.textContent = narration;
    parts.narration.classList.toggle("dv-done", run.isOver(number));
    parts.meter.replaceChildren(...meterOf(scene));
    parts.story.replaceChildren(...storyOf(scene));
    parts["cloud-legend"].replaceChildren(...legendOf(cloudLegend(scene)));
    parts["intervals-legend"].replaceChildren(...legendOf(intervalLegend(scene)));
    const size = String([parts.cloud.clientWidth, parts.cloud.clientHeight]);
    if (resized || size !== this.size) this.cloud.layOut(run);
    this.size = size;
    this.cloud.show(scene, stepped);
    this.intervals.show(scene, stepped);
    if (this.data.linked) putRoundInUrl(this.wanted);
  }

  indexOf(row) {
    const point = this.run.rows.indexOf(row);
    return point < 0 ? null : point;
  }

  pick(point) {
    this.picked = point;
    this.row.value = point === null ? "" : this.run.rows[point];
    this.show(false);
  }

  rowTyped() {
    this.picked = this.indexOf(Number(this.row.value));
    this.show(false);
    if (this.picked === null && this.row.value) {
      this.parts.story.replaceChildren(el("p", {}, `Row ${this.row.value} is not among the points drawn.`));
    }
  }

  overlayChanged(report) {
    if (!this.depths) report("overlay", this.overlay.checked && this.data.id);
    this.show(false);
  }

  followChanged() {
    this.intervals.release();
    this.show(false);
  }

  destroy() {
    this.unwatch();
    for (const part of [this.transport, this.cloud, this.intervals]) part?.destroy();
  }
}

function cloudLegend({ run, number, picked }) {
  const { active, dropped, out, accepted, groups } = run.styles;
  const shown = run.shownSamples(number, picked).length;
  const extra = { hyperplane: ", arrow to fuller side", volume: picked === null ? " with the leader" : " with the picked" };
  return [
    ...(run.groupCount ? [active, ...groups] : [active, dropped, out, accepted]),
    shown && mark(`${shown} of the round's ${run.noun[1]}${extra[run.shape] ?? ""}`, PALETTE.sample, run.shape === "kernel" ? "ring" : "triangle"),
    run.mean && run.isOver(number) && mark(run.question === "median" ? "their mean" : "trimmed mean", "currentColor", "cross"),
    picked !== null && mark("picked", "currentColor", "ring"),
  ].filter(Boolean);
}

function intervalLegend({ run, depths }) {
  const bar = mark("where a point's depth lies", PALETTE.active, "bar");
  return [mark("estimate", PALETTE.active, "circle", 0.6), bar, ...lineStyles(run), ...(depths ? [mark("exact depth", PALETTE.theory, "tick")] : [])];
}

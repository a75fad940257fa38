// The player: puts the panels, controls and texts together, and keeps them on one scene.
import { button, el, prefersStillness, scrolled, unpack, watchLook } from "../core/dom.js";
import { legendOf } from "../core/marks.js";
import { putRoundInUrl } from "../widgets/address.js";
import { Cloud } from "./cloud.js";
import { Intervals } from "./intervals.js";
import { meterOf } from "./meter.js";
import { Run } from "./run.js";
import { storyOf } from "./story.js";
import { cloudLegend, intervalLegend, layersOf, stylesOf } from "./styles.js";
import { Transport } from "./transport.js";
import { saveVideo } from "./video.js";

const lastSeen = new Map(); // the round that each run was left at, for a return to its page
const [BARS, VIEW] = [320, 560]; // milliseconds: first the bars tighten, then the cloud follows
const TURN = 1 / 4000; // radians a millisecond

export class Player {
  // `report(name, value)` tells the host what it may want to act on. Stepping never calls it.
  constructor(parent, report) {
    Object.assign(this, { report, picked: null, hovered: null, parts: {} });
    this.transport = new Transport(() => this.stepped());
    this.overlay = el("input", { type: "checkbox", onchange: () => this.overlayChanged() });
    this.follow = el("input", { type: "checkbox", checked: "", onchange: () => this.cloud.zoomTo(null) });
    this.turning = el("input", { type: "checkbox", onchange: () => this.show(false) });
    this.release = button("Release zoom", () => this.cloud.zoomTo(null));
    this.row = el("input", { type: "number", min: 1, "aria-label": "Picked row", placeholder: "row", oninput: () => this.rowTyped() });
    this.root = this.build();
    parent.replaceChildren(this.root);
    this.unwatch = watchLook(this.root, () => this.layOut());
    this.onVideo = ({ detail }) => detail(saveVideo(this));
    document.addEventListener("dv-video", this.onVideo);
  }

  build() {
    const part = (name, tag, attributes = {}) => (this.parts[name] = el(tag, { class: `dv-${name}`, ...attributes }));
    const head = (title, ...controls) => el("div", { class: "dv-head" }, title, ...controls);
    const panel = (name, title, ...controls) =>
      el("div", { class: "dv-panel" }, head(el("b", {}, title), ...controls), part(name, "div", { role: "img", "aria-label": title }), part(`${name}-legend`, "ul", { class: "dv-legend" }));
    const costTitle = el("span", {}, el("b", {}, "Cost"), el("span", { class: "dv-soft" }, " in pulls: one pull tests one point against one sample"));
    return el(
      "div",
      { class: "dv dv-player" },
      part("introduction", "p"),
      part("narration", "p", { role: "status", "aria-live": "polite" }),
      el(
        "div",
        { class: "dv-panels" },
        panel("cloud", "The cloud", this.release, el("label", {}, this.turning, "Turn"), el("label", {}, this.follow, "Follow survivors")),
        panel("intervals", "Confidence intervals", el("label", {}, this.overlay, "Exact depths")),
      ),
      this.transport.node,
      el(
        "div",
        { class: "dv-foot" },
        el("div", { class: "dv-panel" }, head(costTitle), part("meter", "div")),
        el("div", { class: "dv-panel" }, head(part("whose", "b"), this.row), part("story", "div")),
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
    this.parts.notes.textContent = this.run.notes.join(" ");
    this.layOut();
  }

  load(fresh) {
    const [before, run] = [this.run, new Run(this.data.record)];
    const row = fresh || this.picked === null ? null : before.rows[this.picked];
    Object.assign(this, { run, styles: stylesOf(run), hovered: null });
    this.picked = this.indexOf(row);
    const heard = { pick: (point) => this.pick(point), hover: (point) => this.hover(point), zoomed: () => this.show(true) };
    this.intervals ??= new Intervals(this.parts.intervals, heard);
    if (fresh) {
      this.row.value = "";
      this.transport.setPlaying(false);
      this.wanted = lastSeen.get(this.data.id) ?? this.data.round ?? 0;
    }
    // The zoom and the camera outlive a change of question on the same cloud.
    if (String([before?.axes, before?.ranges]) !== String([run.axes, run.ranges])) {
      const node = this.parts.cloud.cloneNode(); // free of the old panel's listeners
      node.setAttribute("aria-label", `The cloud, by ${run.axes.join(", ")}`);
      this.parts.cloud.replaceWith(node);
      this.cloud = new Cloud((this.parts.cloud = node), run, heard);
    }
    this.turning.parentElement.hidden = !this.cloud.solid;
    this.transport.load(run, this.wanted);
  }

  layOut() {
    if (!this.run) return;
    const top = this.root.getBoundingClientRect().top + scrolled(this.root);
    this.root.style.setProperty("--dv-height", this.data.fill ? `${innerHeight - top - 16}px` : "0px");
    this.show(false);
  }

  stepped() {
    this.wanted = this.transport.number;
    this.show(true);
  }

  /** @returns {import("./run.js").Scene} */
  currentScene() {
    const { run, picked, hovered, styles, transport: { number, thrown } } = this;
    const scene = { run, number, thrown, picked, hovered, styles, follow: this.follow.checked, depths: this.overlay.checked ? this.depths : null };
    const champions = run.isOver(number) ? [] : (run.round(number).contest?.champions ?? []);
    return { ...scene, champions, subject: picked ?? run.leader(scene), layers: layersOf(scene) };
  }

  show(moving) {
    const { parts, data } = this;
    const scene = (this.scene = this.currentScene());
    const { run, number, thrown } = scene;
    lastSeen.set(data.id, this.wanted);
    const { narration } = thrown ? run.round(thrown.number).samples[thrown.index] : run.round(number);
    if (parts.narration.textContent !== narration) parts.narration.textContent = narration;
    parts.narration.classList.toggle("dv-done", run.isOver(number) && !thrown);
    parts.meter.replaceChildren(...(run.length ? meterOf(scene, this.boundOnOffer()) : []));
    parts.whose.textContent = this.picked === null ? "The leader's story" : "The picked point's story";
    parts.story.replaceChildren(...(run.length ? storyOf(scene) : []));
    parts["cloud-legend"].replaceChildren(...legendOf(cloudLegend(scene)));
    parts["intervals-legend"].replaceChildren(...legendOf(intervalLegend(scene)));
    this.release.hidden = !this.cloud.own;
    this.cloud.aim(scene);
    this.intervals.aim(scene);
    this.animate(moving && !prefersStillness());
    if (data.linked) putRoundInUrl(this.wanted);
  }

  boundOnOffer() {
    const { id, exact, roughBound, noExact, exactHint } = this.data;
    if (exact || !this.run.finished) return { bound: exact?.bound };
    if (!roughBound) return noExact ? {} : { ask: () => this.report("overlay", id), hint: exactHint };
    const ask = () => {
      this.roughFor = id;
      this.show(false);
    };
    return this.roughFor === id ? { bound: roughBound, rough: true } : { ask, hint: "It goes by the run's estimates." };
  }

  animate(moving) {
    cancelAnimationFrame(this.frame);
    const [began, speed] = [performance.now(), Number(this.transport.speed.value)];
    const eased = (time, length) => (moving ? (1 - Math.cos(Math.PI * Math.max(0, Math.min(1, time / length)))) / 2 : 1);
    let [last, bars, view] = [began, null, null];
    const step = () => {
      const now = performance.now();
      const [ownBars, ownView] = [eased((now - began) * speed, BARS), eased((now - began) * speed - BARS, VIEW)];
      const turning = this.turning.checked && this.cloud.solid;
      if (turning && !this.cloud.drag) this.cloud.turn((now - last) * TURN);
      if (ownBars !== bars) this.intervals.draw(ownBars);
      if (ownView !== view || turning) this.cloud.draw(ownView);
      [last, bars, view] = [now, ownBars, ownView];
      if (view < 1 || turning) this.frame = requestAnimationFrame(step);
    };
    step();
  }

  indexOf(row) {
    const point = this.run.rows.indexOf(row);
    return point < 0 ? null : point;
  }

  hover(point) {
    if (point === this.hovered) return;
    this.hovered = this.scene.hovered = point;
    this.cloud.draw();
    this.intervals.draw();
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

  overlayChanged() {
    if (!this.depths) this.report("overlay", this.overlay.checked && this.data.id);
    this.show(false);
  }

  destroy() {
    this.unwatch();
    this.transport.destroy();
    cancelAnimationFrame(this.frame);
    document.removeEventListener("dv-video", this.onVideo);
  }
}

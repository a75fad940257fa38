// The player: holds the one state, lets time pass, and has every part draw the scene that follows from it.
import { el, prefersStillness, setText, topOnPage, watchLook } from "../core/dom.js";
import { legendOf } from "../core/marks.js";
import { unpack } from "../core/numbers.js";
import { putRoundInUrl } from "../core/url.js";
import { Cloud } from "./cloud.js";
import { Controls } from "./controls.js";
import { Intervals } from "./intervals.js";
import { cloudLegend, intervalLegend, progressLegend } from "./legends.js";
import { Narration, algorithmOf } from "./narration.js";
import { Progress } from "./progress.js";
import { Run } from "./run.js";
import { stageOf } from "./scene.js";
import { initialState, isMoving, jumpTo, tick } from "./state.js";
import { storyOf } from "./story.js";
import { saveVideo } from "./video.js";

/** @import { Scene, Stage } from "./scene.js" */
/** @import { HostData, State } from "./types.js" */

const BOTTOM_MARGIN = 14; // pixels of the window left under the player
const LONGEST_FRAME = 200; // milliseconds; a tab that was hidden goes on from where it was
const MOTION = ["time", "yaw", "pitch", "hovered"]; // these change only the cloud and the intervals
/** @type {Map<string, number>} The round that each run was left at, for a return to its page. */
const lastSeen = new Map();

export class Player {
  state = initialState();
  /** @type {?Scene} */
  scene = null;
  /** @type {?{host: HostData, run: Run, depths: ?Float64Array}} */
  #loaded = null;
  /** @type {?Stage} */
  #stage = null;
  #frame = 0;
  #listening = new AbortController();
  #parts = {
    introduction: el("p", { class: "dv-introduction" }),
    cloud: el("div", { class: "dv-cloud", role: "img" }),
    intervals: el("div", { class: "dv-intervals", role: "img", title: "Drag or scroll to zoom" }),
    progress: el("div", { class: "dv-progress" }),
    cloudLegend: el("ul", { class: "dv-legend dv-cloud-legend" }),
    intervalLegend: el("ul", { class: "dv-legend" }),
    progressLegend: el("ul", { class: "dv-legend dv-costs" }),
    algorithm: el("div", { class: "dv-panel dv-algorithm" }),
    story: el("p", { class: "dv-story" }),
    notes: el("p", { class: "dv-notes dv-soft" }),
    exact: el("input", { type: "checkbox", onchange: () => this.#exactToggled() }),
    row: el("input", { type: "number", min: 1, "aria-label": "Picked row", placeholder: "row", oninput: () => this.#rowTyped() }),
  };

  /** @param {HTMLElement} parent @param {(name: string, value: unknown) => void} report Tells the server; stepping never does. */
  constructor(parent, report) {
    const change = (/** @type {Partial<State>} */ changes) => this.act(() => changes);
    const { signal } = this.#listening;
    this.check = () => report("check", this.#loaded?.host.id);
    this.cloud = new Cloud(this.#parts.cloud, change);
    this.intervals = new Intervals(this.#parts.intervals, change);
    this.progress = new Progress(this.#parts.progress, (round) => this.act((_, run) => ({ ...jumpTo(run, round), playing: false })));
    this.narration = new Narration(change, this.check);
    this.controls = new Controls((action) => this.act(action));
    this.root = this.#build();
    parent.replaceChildren(this.root);
    signal.addEventListener("abort", watchLook(this.root, () => this.#layOut()));
    document.addEventListener("keydown", (event) => this.controls.key(event), { signal });
    document.addEventListener("dv-video", (event) => /** @type {CustomEvent} */ (event).detail(saveVideo(this)), { signal });
  }

  #build() {
    const parts = this.#parts;
    const exact = el("label", {}, parts.exact, "Exact depths");
    const side = el(
      "div",
      { class: "dv-aside" },
      el("div", { class: "dv-panel" }, el("div", { class: "dv-head" }, el("b", {}, "Confidence intervals"), exact), parts.intervals, parts.intervalLegend),
      el("div", { class: "dv-panel" }, parts.progress, parts.progressLegend),
      parts.algorithm,
      el("div", { class: "dv-foot" }, parts.row, parts.story, parts.notes),
    );
    const panels = el("div", { class: "dv-panels" }, el("div", { class: "dv-panel" }, parts.cloud, parts.cloudLegend), side);
    return el("div", { class: "dv dv-player" }, parts.introduction, this.narration.node, panels, this.controls.node);
  }

  /** Called again whenever the server has news. @param {HostData} host */
  update(host) {
    const before = this.#loaded;
    const isSameRun = before?.host.id === host.id;
    const run = isSameRun && before.run.length === host.record.rounds.length ? before.run : new Run(host.record);
    this.#loaded = { host, run, depths: host.review?.depths ? unpack(host.review.depths, Float64Array) : null };
    if (!isSameRun) this.state = this.#openingState(host, run, before?.run);
    else if (run !== before.run) this.state = grownState(this.state, run, before.run);
    this.#layOut();
    this.#keepMoving();
  }

  /** The zoom and the camera outlive a change of question on the same cloud. @param {HostData} host @param {Run} run @param {Run} [before] */
  #openingState(host, run, before) {
    const isSameCloud = String([before?.record.axes, before?.record.ranges]) === String([run.record.axes, run.record.ranges]);
    const round = lastSeen.get(host.id) ?? host.round ?? 0;
    const cloudZoom = isSameCloud ? this.state.cloudZoom : null;
    this.#parts.row.value = "";
    return { ...this.state, ...jumpTo(run, round), playing: false, picked: null, hovered: null, depthZoom: null, cloudZoom };
  }

  /** The one way to change the state. @param {(state: State, run: Run) => Partial<State>} action */
  act(action) {
    if (!this.#loaded) return;
    const before = this.state;
    const state = { ...before, ...action(before, this.#loaded.run) };
    this.state = prefersStillness() ? { ...state, time: state.until } : state;
    const changed = /** @type {(keyof State)[]} */ (Object.keys(state)).filter((key) => key !== "rested" && this.state[key] !== before[key]);
    if (changed.includes("picked")) this.#showPickedRow();
    if (changed.length) this.#draw({ onlyMotion: changed.every((key) => MOTION.includes(key)) });
    this.#keepMoving();
  }

  /** @param {number} since When the last frame began. */
  #keepMoving(since = performance.now()) {
    if (this.#frame || !this.#loaded || !isMoving(this.state, this.#loaded.run)) return;
    this.#frame = requestAnimationFrame(() => {
      const now = performance.now();
      this.act((state, run) => tick(state, run, Math.min(now - since, LONGEST_FRAME), { still: prefersStillness() }));
      this.#frame = 0;
      this.#keepMoving(now);
    });
  }

  #layOut() {
    this.root.style.setProperty("--dv-height", `${innerHeight - topOnPage(this.root) - BOTTOM_MARGIN}px`);
    this.#draw({ onlyMotion: false });
  }

  /** Text comes first, because it decides how much room the canvases get. @param {{onlyMotion: boolean}} options */
  #draw({ onlyMotion }) {
    if (!this.#loaded) return;
    const { host, run, depths } = this.#loaded;
    const { state } = this;
    const stage = stageOf(state, run, this.#stage);
    const scene = { ...stage, state, subject: state.picked ?? stage.leader, review: host.review ?? null, depths: state.showsExact ? depths : null };
    if (!onlyMotion || stage !== this.#stage) {
      this.#drawText(scene, host);
      this.progress.draw(scene);
    }
    if (stage.isSummary && !this.#stage?.isSummary && host.checkIsQuick) this.check();
    this.#stage = stage;
    this.scene = scene;
    this.cloud.draw(scene);
    this.intervals.draw(scene);
  }

  /** @param {Scene} scene @param {HostData} host */
  #drawText(scene, host) {
    const { run, state } = scene;
    const parts = this.#parts;
    const isUnknownRow = parts.row.value && state.picked === null;
    this.narration.draw(scene, host);
    this.controls.draw(scene);
    setText(parts.introduction, host.brief ? "" : run.record.introduction);
    setText(parts.notes, run.record.notes.join(" "));
    setText(parts.story, isUnknownRow ? `Row ${parts.row.value} is not among the points drawn.` : storyOf(scene));
    parts.cloudLegend.replaceChildren(...legendOf(cloudLegend(scene)));
    parts.intervalLegend.replaceChildren(...legendOf(intervalLegend(scene)));
    parts.progressLegend.replaceChildren(...legendOf(run.length ? progressLegend(scene) : []));
    parts.algorithm.replaceChildren(...algorithmOf(scene));
    this.root.classList.toggle("dv-with-algorithm", state.showsAlgorithm);
    parts.exact.checked = state.showsExact;
    parts.exact.disabled = !host.checkTakes && !host.review?.depths;
    lastSeen.set(host.id, state.awaited || state.round);
    if (host.linked) putRoundInUrl(state.awaited || state.round);
  }

  #showPickedRow() {
    const { picked } = this.state;
    if (document.activeElement !== this.#parts.row) this.#parts.row.value = picked === null ? "" : String(this.#loaded?.run.rows[picked]);
  }

  #rowTyped() {
    this.act((_, run) => ({ picked: run.pointOf(Number(this.#parts.row.value)) }));
    this.#draw({ onlyMotion: false });
  }

  #exactToggled() {
    if (!this.#loaded?.depths) this.check();
    this.act((state) => ({ showsExact: !state.showsExact }));
  }

  destroy() {
    this.#listening.abort();
    cancelAnimationFrame(this.#frame);
    this.state = { ...this.state, playing: false };
  }
}

/**
 * More rounds have arrived, and with them another choice of drawn points. After a cancel there are fewer.
 * @param {State} state @param {Run} run @param {Run} before
 */
function grownState(state, run, before) {
  const picked = state.picked === null ? null : run.pointOf(before.rows[state.picked]);
  const moved = state.awaited || !before.length || run.length < before.length ? jumpTo(run, state.awaited) : {};
  return { ...state, ...moved, picked, hovered: null };
}

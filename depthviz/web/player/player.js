// The player: holds the one state, lets time pass, and has every part draw the scene that follows from it.
import { button, el, fillScreen, onRemote, prefersStillness, setText, topOnPage, watchLook } from "../core/dom.js";
import { unpack } from "../core/numbers.js";
import { putRoundInUrl } from "../core/url.js";
import { algorithmOf } from "./algorithm.js";
import { Cloud } from "./cloud.js";
import { Controls } from "./controls.js";
import { Intervals } from "./intervals.js";
import { cloudLegend, intervalLegend, progressLegend } from "./legends.js";
import { Narration } from "./narration.js";
import { Panel } from "./panel.js";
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
    algorithm: el("div", { class: "dv-panel dv-algorithm", tabindex: 0, role: "group", "aria-label": "The algorithm" }),
    credit: el("span"),
    story: el("p", { class: "dv-story" }),
    notes: el("p", { class: "dv-notes dv-soft" }),
    exact: el("input", { type: "checkbox", onchange: () => this.#exactToggled() }),
    row: el("input", { type: "number", min: 1, "aria-label": "Picked row", placeholder: "row", oninput: () => this.#rowTyped() }),
  };

  /** @param {HTMLElement} parent @param {(name: string, value: unknown) => void} report Tells the server; stepping never does. */
  constructor(parent, report) {
    const change = (/** @type {Partial<State>} */ changes) => this.#steer(() => changes);
    const { signal } = this.#listening;
    // The time is sent because a repeated report must differ.
    this.check = () => report("check", { id: this.#loaded?.host.id, at: performance.now() });
    this.stopCheck = () => report("check", { id: null, stopped: this.#loaded?.host.id });
    this.published = button("", () => report(this.#loaded?.run.record.isAsPublished ? "unpublished" : "published", performance.now()));
    this.confirm = button("", () => this.#confirmed(), { hidden: "" });
    this.cloud = new Cloud(this.#parts.cloud, change);
    this.intervals = new Intervals(this.#parts.intervals, change);
    this.progress = new Progress(this.#parts.progress, (round) => this.#steer((_, run) => ({ ...jumpTo(run, round), playing: false })));
    this.narration = new Narration(change, this.check);
    this.controls = new Controls((action) => this.#steer(action));
    const head = el("div", { class: "dv-head" }, el("b", {}, "Confidence intervals"), this.confirm, el("label", {}, this.#parts.exact, "Exact depths"));
    this.panels = [
      new Panel("cloud", this.cloud.chart, { legendOf: cloudLegend, change }),
      new Panel("intervals", this.intervals.chart, { legendOf: intervalLegend, change, head }),
      new Panel("cost", this.progress.chart, { legendOf: progressLegend, change }),
    ];
    this.root = this.#build();
    parent.replaceChildren(this.root);
    signal.addEventListener("abort", watchLook(this.root, () => this.#layOut()));
    document.addEventListener("keydown", (event) => this.controls.key(event), { signal });
    onRemote(this.root, (way) => this.controls.remote(way), signal);
    document.addEventListener("dv-video", (event) => /** @type {CustomEvent} */ (event).detail(saveVideo(this)), { signal });
  }

  #build() {
    const parts = this.#parts;
    const [cloud, ...charts] = this.panels.map((panel) => panel.node);
    const foot = el("div", { class: "dv-foot" }, parts.row, parts.story, parts.notes);
    const panels = el("div", { class: "dv-panels" }, cloud, charts, parts.algorithm, foot);
    const credit = el("p", { class: "dv-credit" }, parts.credit, " ", this.published);
    return el("div", { class: "dv dv-player" }, el("div", { class: "dv-lead" }, parts.introduction, credit), this.narration.node, panels, this.controls.node);
  }

  /** Called again whenever the server has news. @param {HostData} host */
  update(host) {
    const before = this.#loaded;
    const isSameRun = before?.host.id === host.id;
    const run = isSameRun && before.run.length === host.record.rounds.length ? before.run : new Run(host.record);
    this.#loaded = { host, run, depths: host.evaluation?.depths ? unpack(host.evaluation.depths, Float64Array) : null };
    if (!isSameRun) this.confirm.hidden = true;
    if (!isSameRun) this.state = this.#openingState(host, run, before?.run);
    else if (run !== before.run) this.state = grownState(this.state, run, before.run);
    if (this.state.showsExact && host.checkTakes && !(isSameRun && before.host.checkTakes)) this.#askForExact(host);
    this.#layOut();
    this.#keepMoving();
  }

  /** The zoom and the camera outlive a change of question on the same cloud. @param {HostData} host @param {Run} run @param {Run} [before] */
  #openingState(host, run, before) {
    const isSameCloud = String([before?.record.axes, before?.record.ranges]) === String([run.record.axes, run.record.ranges]);
    const round = lastSeen.get(host.id) ?? host.round ?? 0;
    const cloudZoom = isSameCloud ? this.state.cloudZoom : null;
    this.#parts.row.value = "";
    return { ...this.state, ...jumpTo(run, round), playing: false, picked: null, hovered: null, depthZoom: null, cloudZoom, film: filmAfterMove(this.state) };
  }

  /** A visitor's action. One that moves through the run would spoil a video. @param {(state: State, run: Run) => Partial<State>} action */
  #steer(action) {
    this.act((state, run) => {
      const changes = action(state, run);
      return "playing" in changes ? { ...changes, film: filmAfterMove(state) } : changes;
    });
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
    const scene = { ...stage, state, subject: state.picked ?? stage.leader, evaluation: host.evaluation ?? null, depths: state.showsExact ? depths : null };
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
    setText(parts.introduction, run.record.introduction);
    setText(parts.credit, run.record.algorithm.title || "\u00a0");
    this.published.hidden = !host.canRerun || (run.record.isAsPublished && !(host.canGoBack && run.length));
    setText(this.published, run.record.isAsPublished ? "Back to the run before" : "Run Algorithm 1 as published");
    this.confirm.hidden ||= !host.checkIsLong;
    setText(parts.notes, run.record.notes.join(" "));
    setText(parts.story, isUnknownRow ? `Row ${parts.row.value} is not among the points drawn.` : storyOf(scene));
    for (const panel of this.panels) panel.draw(scene);
    this.#drawAlgorithm(scene);
    this.root.classList.toggle("dv-one-panel", Boolean(state.enlarged) || !run.hasSamples);
    this.root.classList.toggle("dv-filming", state.film === "recording");
    fillScreen(this.root, Boolean(state.enlarged));
    parts.exact.disabled = !host.checkTakes && !host.evaluation?.depths;
    parts.exact.checked = state.showsExact && !parts.exact.disabled;
    lastSeen.set(host.id, state.awaited || state.round);
    if (host.linked) putRoundInUrl(state.awaited || state.round);
  }

  /** @param {Scene} scene */
  #drawAlgorithm(scene) {
    const { algorithm } = this.#parts;
    algorithm.hidden = !scene.state.showsAlgorithm || Boolean(scene.state.enlarged) || !scene.run.hasSamples;
    this.root.classList.toggle("dv-with-algorithm", !algorithm.hidden);
    if (algorithm.hidden) return;
    algorithm.replaceChildren(...algorithmOf(scene));
    const lit = /** @type {?HTMLElement} */ (algorithm.querySelector("[aria-current]"));
    if (lit) algorithm.scrollTop = lit.offsetTop + lit.offsetHeight / 2 - algorithm.clientHeight / 2;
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
    if (!this.#loaded) return;
    const { host, depths } = this.#loaded;
    const isWanted = !this.state.showsExact;
    this.confirm.hidden = true;
    if (!depths && isWanted) this.#askForExact(host);
    if (!depths && !isWanted) this.stopCheck();
    this.act(() => ({ showsExact: isWanted }));
  }

  /** Long work waits for a second click. @param {HostData} host */
  #askForExact({ checkIsLong, checkTakes }) {
    this.confirm.hidden = !checkIsLong;
    setText(this.confirm, `Compute them (about ${checkTakes})`);
    if (!checkIsLong) this.check();
  }

  #confirmed() {
    this.confirm.hidden = true;
    this.#parts.exact.focus();
    this.check();
  }

  destroy() {
    this.#listening.abort();
    cancelAnimationFrame(this.#frame);
    this.state = { ...this.state, playing: false, film: null };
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

/** @param {State} state @returns {State["film"]} */
function filmAfterMove({ film }) {
  return film === "recording" ? "interrupted" : null;
}

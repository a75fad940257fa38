// The buttons, switches and keys under the panels.
import { button, el, isTyping, setText } from "../core/dom.js";
import { jumpTo, step, throwNext, togglePlay } from "./state.js";

/** @import { Run } from "./run.js" */
/** @import { Scene } from "./scene.js" */
/** @import { State } from "./types.js" */
/** @typedef {(state: State, run: Run) => Partial<State>} Action */

const SPEEDS = [0.5, 1, 2, 4];
const FILM_WORDS = { recording: "● Recording", interrupted: "Recording stopped: no video was saved." };

/** @type {Record<string, Action>} */
const ACTIONS = {
  reset: (_, run) => ({ ...jumpTo(run, 0), playing: false }),
  back: (state, run) => ({ ...jumpTo(run, state.round - 1), playing: false }),
  play: (state, run) => (run.hasSamples ? togglePlay(state, run) : {}),
  step: (state, run) => ({ ...step(state, run), playing: false }),
  throw: (state, run) => (run.throwingRound(0) ? { ...throwNext(state, run), playing: false } : {}),
};
/** @type {Record<string, Action>} */
const KEYS = { " ": ACTIONS.play, ArrowLeft: ACTIONS.back, ArrowRight: ACTIONS.step, t: ACTIONS.throw, T: ACTIONS.throw };
KEYS.Escape = () => ({ enlarged: null });

export class Controls {
  /** @param {(action: Action) => void} act */
  constructor(act) {
    this.act = act;
    this.play = button("Play", () => act(ACTIONS.play), { class: "dv-main", title: "Space" });
    this.throw = button("Throw", () => act(ACTIONS.throw));
    this.speed = el("select", { "aria-label": "Speed" }, SPEEDS.map((speed) => el("option", { value: speed }, `${speed}×`)));
    this.speed.addEventListener("change", () => act(() => ({ speed: Number(this.speed.value) })));
    this.follows = el("input", { type: "checkbox", onchange: () => act((state) => ({ follows: !state.follows, cloudZoom: null })) });
    this.turns = el("input", { type: "checkbox", onchange: () => act((state) => ({ turns: !state.turns })) });
    this.turnsLabel = el("label", {}, this.turns, "Turn");
    this.release = button("Release zoom", () => act(() => ({ cloudZoom: null, depthZoom: null })));
    this.algorithm = button("", () => act((state) => ({ showsAlgorithm: !state.showsAlgorithm })), { class: "dv-last" });
    this.film = el("b", { class: "dv-film", role: "status" });
    this.stepping = [
      button("Reset", () => act(ACTIONS.reset)),
      button("Back", () => act(ACTIONS.back), { title: "Left arrow or PageUp" }),
      this.play,
      button("Step", () => act(ACTIONS.step), { title: "Right arrow or PageDown" }),
      this.throw,
      this.speed,
      el("label", {}, this.follows, "Follow survivors"),
    ];
    this.node = el(
      "div",
      { class: "dv-controls" },
      this.stepping,
      this.turnsLabel,
      this.release,
      this.film,
      this.algorithm,
    );
  }

  /** @param {Scene} scene */
  draw({ run, state }) {
    for (const node of [...this.stepping, this.algorithm]) node.hidden = !run.hasSamples;
    setText(this.film, state.film ? FILM_WORDS[state.film] : "");
    setText(this.play, state.playing ? "Pause" : "Play");
    this.throw.disabled = !run.throwingRound(0);
    this.throw.title = this.throw.disabled ? "This run drew no samples." : `One of the run's own ${run.record.noun[1]} (T)`;
    if (this.speed.value !== String(state.speed)) this.speed.value = String(state.speed);
    this.follows.checked = state.follows;
    this.turns.checked = state.turns;
    this.turnsLabel.hidden = run.dimensions === 2;
    this.release.hidden = !state.cloudZoom && !state.depthZoom;
    setText(this.algorithm, state.showsAlgorithm ? "Hide the algorithm" : "Show the algorithm");
    this.algorithm.setAttribute("aria-expanded", String(state.showsAlgorithm));
  }

  /** @param {number} way */
  remote(way) {
    this.act(way > 0 ? ACTIONS.step : ACTIONS.back);
    return true;
  }

  /** A key belongs to the focused control if that has a use for it. @param {KeyboardEvent} event */
  key(event) {
    const target = /** @type {Element} */ (event.target);
    const isOurs = this.node.parentElement?.contains(target) || !target.closest("button, a, input, summary, [role]");
    const isClick = event.key === " " && target.closest("button, [type=checkbox]");
    const isShortcut = event.altKey || event.ctrlKey || event.metaKey;
    const action = isOurs && !isClick ? KEYS[event.key] : null;
    if (!this.node.isConnected || isTyping(target) || isShortcut || !action) return;
    event.preventDefault();
    this.act(action);
  }
}

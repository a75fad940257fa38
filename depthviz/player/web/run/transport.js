// Reset, Back, Play, Step, Throw, the timeline, the speed and their keys: which round and which throw are shown.
import { button, el } from "../core/dom.js";
import { Timeline } from "./timeline.js";

const PACE = 1000; // milliseconds a round at normal speed
const OPENING = [1, 0.8, 0.6, 0.45, 0.3, 0.2, 0.15, 0.15]; // the pace of the throws that Play opens with
const TYPING = "input:not([type=checkbox], [type=range]), textarea, select, [contenteditable], [role=application], [role=grid]";

export class Transport {
  constructor(moved) {
    Object.assign(this, { moved, number: 0, thrown: null, playing: false });
    this.playButton = button("Play", () => this.toggle(), { class: "dv-main", title: "Space" });
    this.throwButton = button("Throw", () => this.throwByHand());
    this.timeline = new Timeline((number) => this.jump(number));
    this.speed = el("select", { "aria-label": "Speed" }, [0.5, 1, 2, 4].map((speed) => el("option", { value: speed }, `${speed}×`)));
    this.speed.value = "1";
    this.node = el(
      "div",
      { class: "dv-controls" },
      button("Reset", () => this.jump(0)),
      button("Back", () => this.jump(this.number - 1), { title: "Left arrow" }),
      this.playButton,
      button("Step", () => this.jump(this.number + 1), { title: "Right arrow" }),
      this.throwButton,
      this.timeline.node,
      this.speed,
    );
    this.onKey = (event) => this.key(event);
    document.addEventListener("keydown", this.onKey);
  }

  // The start shows the first throw, so that the first screen already has a cause on it.
  load(run, number) {
    Object.assign(this, { run, number: Math.min(Math.max(number, run.first), run.length) });
    this.thrown = this.number === 0 && run.length ? { number: 1, index: 0 } : null;
    this.throwButton.disabled = !run.throwingRound(0);
    this.throwButton.title = this.throwButton.disabled ? "This run drew no samples." : `One of the run's own ${run.noun[1]} (T)`;
    this.timeline.show(run, this.number);
  }

  go(number) {
    this.load(this.run, number);
    this.moved();
  }

  jump(number) {
    this.setPlaying(false);
    this.go(number);
  }

  // A round keeps only its first few samples. After the last of them, the run moves on by a round.
  throwNext() {
    const { run, thrown } = this;
    const isLast = thrown && thrown.index + 1 === run.round(thrown.number).samples.length;
    if (isLast && run.throwingRound(this.number + 1) > thrown.number) this.load(run, this.number + 1);
    this.thrown = { number: run.throwingRound(this.number), index: thrown && !isLast ? thrown.index + 1 : 0 };
    this.moved();
  }

  throwByHand() {
    this.setPlaying(false);
    if (!this.throwButton.disabled) this.throwNext();
  }

  toggle() {
    this.setPlaying(!this.playing);
    if (!this.playing) return;
    if (this.run.isOver(this.number)) this.go(0);
    else this.advance();
    this.wait();
  }

  advance() {
    const opening = this.number === 0 && this.thrown && this.thrown.index + 1 < this.run.round(1).samples.length;
    if (opening) this.throwNext();
    else this.go(this.number + 1);
  }

  // While later rounds are still being computed, play waits at the last one that has arrived.
  wait() {
    if (this.run.isOver(this.number)) return this.setPlaying(false);
    const pace = (PACE * (this.thrown ? OPENING[this.thrown.index] : 1)) / Number(this.speed.value);
    this.timer = setTimeout(() => {
      this.advance();
      this.wait();
    }, pace);
  }

  setPlaying(playing) {
    clearTimeout(this.timer);
    this.playing = playing;
    this.playButton.textContent = playing ? "Pause" : "Play";
  }

  // Keys belong to the focused control if it has a use for them.
  key(event) {
    const { target, key } = event;
    const ours = this.node.parentElement?.contains(target) || !target.closest("button, a, input, summary, [role]");
    if (!this.node.isConnected || !ours || target.closest(TYPING) || event.altKey || event.ctrlKey || event.metaKey) return;
    if (key === " " && !target.closest("button, [type=checkbox]")) this.toggle();
    else if (key === "ArrowLeft") this.jump(this.number - 1);
    else if (key === "ArrowRight") this.jump(this.number + 1);
    else if (key.toLowerCase() === "t") this.throwByHand();
    else return;
    event.preventDefault();
  }

  destroy() {
    this.setPlaying(false);
    document.removeEventListener("keydown", this.onKey);
  }
}

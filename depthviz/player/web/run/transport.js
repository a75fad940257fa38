// Reset, Back, Play, Step, the slider, the speed and their keys. It knows only round numbers.
import { button, el } from "../core/dom.js";

const PACE = 900; // milliseconds a round at normal speed
const TYPING = "input:not([type=checkbox], [type=range]), textarea, select, canvas, [contenteditable], [role=application]";

export class Transport {
  constructor(moved) {
    Object.assign(this, { moved, number: 1, length: 1, finished: true, playing: false });
    this.playButton = button("Play", () => this.toggle(), { class: "dv-main", title: "Space" });
    this.slider = el("input", { type: "range", min: 1, "aria-label": "Round", oninput: () => this.jump(Number(this.slider.value)) });
    const speeds = [0.5, 1, 2, 4].map((speed) => el("option", { value: speed }, `${speed}×`));
    this.speed = el("select", { "aria-label": "Speed" }, speeds);
    this.speed.value = "1";
    this.node = el(
      "div",
      { class: "dv-controls" },
      button("Reset", () => this.jump(1)),
      button("Back", () => this.jump(this.number - 1), { title: "Left arrow" }),
      this.playButton,
      button("Step", () => this.jump(this.number + 1), { title: "Right arrow" }),
      this.slider,
      el("label", {}, "Speed", this.speed),
    );
    this.onKey = (event) => this.key(event);
    document.addEventListener("keydown", this.onKey);
  }

  load(length, finished, number) {
    Object.assign(this, { length, finished, number: Math.min(Math.max(number, 1), length) });
    this.slider.max = length;
    this.slider.value = this.number;
  }

  go(number) {
    const before = this.number;
    this.load(this.length, this.finished, number);
    if (this.number !== before) this.moved();
  }

  jump(number) {
    this.setPlaying(false);
    this.go(number);
  }

  toggle() {
    const restart = !this.playing && this.finished && this.number === this.length;
    this.setPlaying(!this.playing);
    if (this.playing) this.tick(restart ? 1 : this.number + 1);
  }

  // While later rounds are still being computed, play waits at the last one that has arrived.
  tick(number) {
    this.go(number);
    if (this.finished && this.number === this.length) this.setPlaying(false);
    else this.timer = setTimeout(() => this.tick(this.number + 1), PACE / Number(this.speed.value));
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
    else return;
    event.preventDefault();
  }

  destroy() {
    this.setPlaying(false);
    document.removeEventListener("keydown", this.onKey);
  }
}

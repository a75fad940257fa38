// Explore's own run, drawn as the few arms were.
import { paragraph } from "../../core/formulas.js";
import { padded, whole } from "../../core/numbers.js";
import { Slider } from "../controls.js";
import { Plane, inset } from "../plane.js";
import { DROPPED, IN_PLAY, LINE, RULE } from "./elimination-steps.js";

/** @import { Area } from "../plane.js" */
/**
 * @typedef {{bars: number[][], line: number, level: number, pulls: number, entered: number, dropped: number, isExact: boolean}} Round
 * A bar is an estimate, its lower and upper bound, 1 if it is dropped, and how many arms share it.
 */

export class ManyArms {
  /** @param {Round[]} rounds @param {() => void} show */
  constructor(rounds, show) {
    this.rounds = rounds;
    this.slider = new Slider("Round", { min: 1, max: rounds.length, value: 1 }, show);
    this.controls = [this.slider.node];
  }

  /** The exact step has no interval. @returns {import("../../core/formulas.js").Numbers} */
  numbers() {
    const { line, level, pulls, isExact } = this.rounds[this.slider.value - 1];
    const interval = { manyArms: whole(this.rounds[0].entered), round: this.slider.value, pulls: whole(pulls), level: level.toPrecision(2) };
    return { line: line.toFixed(3), ...(isExact ? {} : interval) };
  }

  describe() {
    const { line, pulls, entered, dropped, isExact } = this.rounds[this.slider.value - 1];
    this.slider.say(`${this.slider.value} of ${this.rounds.length}`);
    const work = isExact ? `The last ${whole(entered)} arms get their exact depths` : `Each of ${whole(entered)} arms has had ${whole(pulls)} pulls`;
    const news = `This is Explore's first run. ${work}, and this round drops **${whole(dropped)}**.`;
    return { legend: [IN_PLAY, DROPPED, LINE], readout: [paragraph(`${RULE}, now ${line.toFixed(3)}.`), paragraph(news)] };
  }

  /** @param {Area} area */
  paint(area) {
    const { bars, line, entered, isExact } = this.rounds[this.slider.value - 1];
    const [low, high] = padded(bars[bars.length - 1][1], bars[0][2]);
    const chart = new Plane([0, low, entered, high], inset(area, { left: 3, top: 1.8, right: 1.2, bottom: 2.6 }));
    let passed = 0;
    const shapes = bars.map(([estimate, lower, upper, isDropped, count]) => {
      const style = isDropped ? DROPPED : IN_PLAY;
      passed += count;
      if (isExact) return chart.marks([[passed - count / 2, estimate]], { ...style, outline: "circle", size: isDropped ? 0.5 : 1.2 });
      return chart.bar([passed - count, lower, passed, upper], style.colour, 0.5);
    });
    return [
      chart.across("arms in play, by estimate"),
      chart.up("mean reward, which is depth"),
      shapes,
      chart.line([[0, line], [entered, line]], LINE.colour, { width: 0.18, dashed: true }),
    ];
  }
}

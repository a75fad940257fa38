// The player's state, and the ways in which it moves through a run. These functions touch no page.
import { clamp } from "../core/numbers.js";

/** @import { Run } from "./run.js" */
/** @import { State } from "./types.js" */

export const PHASES = 3;
export const USUAL_PITCH = 0.32;

// Milliseconds at normal speed, chosen by eye.
const PHASE_LENGTHS = [1200, 700, 700, 1000]; // samples land, intervals tighten, points drop, the view pulls back
const REST = 400; // between two rounds of Play
const STILL_REST = 1400; // the same where motion is turned off
const OPENING = [1000, 800, 600, 450, 300, 200, 150, 150]; // after each of the throws that Play opens with
const HURRY = 4; // Play takes a round that settles nobody this many times as fast
const TURN = 1 / 4000; // radians a millisecond

/** @returns {State} */
export function initialState() {
  return {
    round: 0,
    time: PHASES,
    until: PHASES,
    rested: 0,
    awaited: 0,
    thrown: null,
    playing: false,
    speed: 1,
    picked: null,
    hovered: null,
    follows: true,
    turns: false,
    showsExact: false,
    showsAlgorithm: false,
    enlarged: null,
    film: null,
    cloudZoom: null,
    depthZoom: null,
    yaw: 0.6,
    pitch: USUAL_PITCH,
  };
}

/** @param {Run} run @param {number} round */
function endOf(run, round) {
  return run.isLast(round) ? PHASES + 1 : PHASES;
}

/** The end of a round, at once. The start shows the first throw, so that it is never empty. @param {Run} run @param {number} wanted */
export function jumpTo(run, wanted) {
  const round = clamp(wanted, run.first, run.length);
  const time = endOf(run, round);
  const thrown = round === 0 && run.length ? { round: 1, index: 0 } : null;
  const awaited = wanted > round && !run.record.finished ? wanted : 0;
  return { round, time, until: time, rested: 0, awaited, thrown };
}

/** The next round, from its first phase. @param {State} state @param {Run} run @returns {Partial<State>} */
export function step(state, run) {
  if (state.round >= run.length) return { ...jumpTo(run, state.round), awaited: 0 };
  return { ...jumpTo(run, state.round + 1), time: 0 };
}

/** One phase of this round again, to be held at its end. @param {number} phase From 0. @returns {Partial<State>} */
export function replayPhase(phase) {
  return { time: phase, until: phase + 1, thrown: null, playing: false };
}

/** The next throw. It is shown before the round that drew it, and after that round's last the run moves on. @param {State} state @param {Run} run @returns {Partial<State>} */
export function throwNext({ round, thrown }, run) {
  const hasNext = thrown && thrown.index + 1 < run.throwCount(thrown.round);
  const movesOn = thrown && !hasNext && run.throwingRound(round + 1) > thrown.round;
  const throwing = run.throwingRound(movesOn ? round + 1 : round);
  return { ...jumpTo(run, throwing - 1), thrown: { round: throwing, index: hasNext ? thrown.index + 1 : 0 } };
}

/** @param {State} state @param {Run} run @returns {Partial<State>} */
export function togglePlay(state, run) {
  if (state.playing) return { playing: false, until: state.time };
  const until = endOf(run, state.round);
  if (state.time < until) return { playing: true, until };
  return { playing: true, ...(run.isLast(state.round) ? jumpTo(run, 0) : advance(state, run)) };
}

/** @param {State} state @param {Run} run */
function advance(state, run) {
  const isOpening = state.round === 0 && state.thrown && state.thrown.index + 1 < run.throwCount(1);
  return isOpening ? throwNext(state, run) : step(state, run);
}

/** Whether the state changes by itself as time passes. @param {State} state @param {Run} run */
export function isMoving(state, run) {
  return state.playing || state.time < state.until || (state.turns && run.dimensions === 3);
}

/**
 * What some milliseconds change. While later rounds are being computed, Play waits at the last that has arrived.
 * @param {State} state @param {Run} run @param {number} elapsed @param {{still: boolean}} options @returns {Partial<State>}
 */
export function tick(state, run, elapsed, { still }) {
  const turned = state.turns ? { yaw: state.yaw + elapsed * TURN } : {};
  const { count, left } = run.round(state.round);
  const hurries = state.playing && state.round > 0 && left === count;
  const passed = elapsed * state.speed * (hurries ? HURRY : 1);
  if (state.time < state.until) {
    return { ...turned, time: Math.min(state.until, state.time + passed / PHASE_LENGTHS[Math.floor(state.time)]) };
  }
  if (!state.playing || run.isLast(state.round)) return { ...turned, playing: false };
  const restAfterRound = still ? STILL_REST : REST;
  const rest = state.thrown ? OPENING[state.thrown.index] : restAfterRound;
  if (state.rested + passed < rest) return { ...turned, rested: state.rested + passed };
  return { ...turned, ...advance(state, run) };
}

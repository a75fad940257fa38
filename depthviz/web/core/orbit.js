// How a solid is seen and turned, in the player and on the Outliers page. app/outliers/camera.py looks the same way.
import { clamp } from "./numbers.js";

/** @typedef {{yaw: number, pitch: number}} Angles In radians. */

const PIXELS_PER_RADIAN = 120; // of a drag; chosen by feel

/** The unit vectors that point right, up and towards the viewer. @param {Angles} angles */
function directionsOf({ yaw, pitch }) {
  const [sin, cos] = [Math.sin(yaw), Math.cos(yaw)];
  const [rise, run] = [Math.sin(pitch), Math.cos(pitch)];
  return { right: [cos, -sin, 0], up: [sin * rise, cos * rise, run], near: [-sin * run, -cos * run, rise] };
}

/** The angles after a drag by some pixels. @param {Angles} angles @param {number[]} drag @returns {Angles} */
export function turned({ yaw, pitch }, [across, down]) {
  return { yaw: yaw + across / PIXELS_PER_RADIAN, pitch: clamp(pitch + down / PIXELS_PER_RADIAN, -Math.PI / 2, Math.PI / 2) };
}

/**
 * The map from an offset to pixels across and down, and to nearness. A flat offset fills the box, and a solid one has `scale`.
 * @param {number} dimensions @param {number[]} size Of the box. @param {Angles} angles @param {number} scale
 */
export function matrixOf(dimensions, [width, height], angles, scale) {
  if (dimensions === 2) return [[width / 2, 0], [0, -height / 2], [0, 0]];
  const { right, up, near } = directionsOf(angles);
  return [right.map((part) => scale * part), up.map((part) => -scale * part), near];
}

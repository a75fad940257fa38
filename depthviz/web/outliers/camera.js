// Where the plot of all rows looks. app/outliers/camera.py projects in the same way, to thin the rows and to lasso them.
import { clamp } from "../core/numbers.js";
import { matrixOf } from "../core/orbit.js";

/** @import { Box } from "../core/chart.js" */
/** @import { Camera } from "./types.js" */

const EDGE = 5; // pixels inside the frame, at which the rows beyond it are drawn
/** @type {Record<number, number>} */
const MISSING = { 2: -1e6, 3: -1.15 }; // the place of a missing value
const BOX_REACH = 1.6; // about how far the corners of a turned box are from its centre
const FINEST = 1e-12; // of a value; a closer zoom would only show rounding

/** Pixels across and down for one unit of place along each axis. @param {Camera} camera @param {Box} box */
export function stepsOf(camera, [, , width, height]) {
  return matrixOf(camera.centre.length, [width, height], camera, Math.min(width, height) / 2 / BOX_REACH).slice(0, 2);
}

/**
 * From a place as the server sent it, under the camera `sent`, to a pixel under the present one.
 * @param {Camera} sent @param {Camera} camera @param {Box} box
 */
export function projector(sent, camera, box) {
  const [left, top, width, height] = box;
  const [across, down] = stepsOf(camera, box);
  const stretch = sent.half.map((half, k) => half / camera.half[k]);
  const shift = sent.centre.map((centre, k) => (centre - camera.centre[k]) / camera.half[k]);
  return (/** @type {ArrayLike<number>} */ places, start = 0) => {
    let x = width / 2;
    let y = height / 2;
    let isMissing = false;
    for (let k = 0; k < stretch.length; k++) {
      const hasValue = !Number.isNaN(places[start + k]);
      const place = hasValue ? places[start + k] * stretch[k] + shift[k] : MISSING[stretch.length];
      isMissing ||= !hasValue;
      x += across[k] * place;
      y += down[k] * place;
    }
    const isBeyond = x < 0 || y < 0 || x > width || y > height;
    const where = (isMissing && "missing") || (isBeyond && "beyond") || "within";
    return { pixel: [left + clamp(x, EDGE, width - EDGE), top + clamp(y, EDGE, height - EDGE)], where };
  };
}

/** @param {Camera} camera @param {Box} box @param {number[]} pixels */
export function moved(camera, box, [dx, dy]) {
  const [across, down] = stepsOf(camera, box);
  const [acrossSquared, downSquared] = [across, down].map((row) => Math.hypot(...row) ** 2);
  const shift = (/** @type {number} */ k) => (across[k] * dx) / acrossSquared + (down[k] * dy) / downSquared;
  return { ...camera, centre: camera.centre.map((centre, k) => centre - shift(k) * camera.half[k]) };
}

/** What is under the pixel stays there. @param {Camera} camera @param {Box} box @param {number[]} pixel @param {number} factor */
export function zoomed(camera, box, [x, y], factor) {
  const [left, top, width, height] = box;
  const offset = [x - left - width / 2, y - top - height / 2];
  const centred = moved(camera, box, offset.map((part) => -part));
  const half = camera.half.map((length) => length * factor);
  if (half.some((length, k) => !Number.isFinite(length) || length < FINEST * Math.abs(camera.centre[k]))) return camera;
  return moved({ ...centred, half }, box, offset);
}

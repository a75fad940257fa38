// Plays the run once and saves it as a video: the narration above the three charts, each with its legend.
import { write } from "../core/axes.js";
import { contextOf } from "../core/chart.js";
import { download, el, lookOf } from "../core/dom.js";
import { extent } from "../core/numbers.js";
import { sentenceOf, showsPhases } from "./narration.js";
import { LEGEND, paintCredit, paintLegend } from "../core/pictures.js";
import { jumpTo, togglePlay } from "./state.js";

/** @import { Look } from "../core/dom.js" */
/** @import { Player } from "./player.js" */
/** @import { Scene } from "./scene.js" */

const FORMATS = ["video/mp4;codecs=avc1", "video/webm;codecs=vp9", "video/webm"];
const FRAME_RATE = 30;
const HOLD = 2000; // milliseconds on the first and the last picture
// In pixels of the page; the film is scaled to WIDTH.
const WIDTH = 1280;
const HEAD = 62;
const MARGIN = 12;

/** @param {Player} player */
export async function saveVideo(player) {
  const mimeType = FORMATS.find((format) => globalThis.MediaRecorder?.isTypeSupported(format));
  if (!mimeType) throw new Error("This browser cannot record video.");
  if (!player.scene?.run.hasSamples) throw new Error("This run has no rounds to film.");
  player.act((_, run) => ({ ...jumpTo(run, 0), playing: false, showsAlgorithm: false, enlarged: null, film: "recording" }));
  const zoom = WIDTH / (player.root.clientWidth + 2 * MARGIN);
  const [top, bottom] = extent(player.panels.flatMap(({ chart }) => verticalEnds(chart.node)));
  const height = zoom * (HEAD + bottom - top + 2 * LEGEND + 2 * MARGIN);
  const film = el("canvas", { width: WIDTH, height: 2 * Math.round(height / 2) }); // encoders want even sides
  const filming = setInterval(() => paintFrame(contextOf(film), player, zoom), 1000 / FRAME_RATE);
  const recorder = new MediaRecorder(film.captureStream(FRAME_RATE), { mimeType, videoBitsPerSecond: 5e6 });
  /** @type {Promise<BlobEvent>} */
  const recorded = new Promise((done) => recorder.addEventListener("dataavailable", done));
  recorder.start();
  await pause(HOLD / player.state.speed);
  const isRecording = () => player.state.film === "recording";
  if (isRecording()) player.act(togglePlay);
  while (player.state.playing && isRecording()) await pause(100);
  if (isRecording()) await pause((2 * HOLD) / player.state.speed);
  recorder.stop();
  clearInterval(filming);
  if (!isRecording()) throw new Error("The run was paused or changed, so no video was saved.");
  player.act(() => ({ film: null }));
  download((await recorded).data, mimeType.includes("mp4") ? "run.mp4" : "run.webm");
}

/** @param {Element} node */
function verticalEnds(node) {
  const { top, bottom } = node.getBoundingClientRect();
  return [top, bottom];
}

/** @param {number} milliseconds */
function pause(milliseconds) {
  return new Promise((done) => setTimeout(done, milliseconds));
}

/** @param {CanvasRenderingContext2D} context @param {Player} player @param {number} zoom */
function paintFrame(context, { scene, root, cloud, panels }, zoom) {
  if (!scene) return;
  const look = lookOf(root);
  context.resetTransform();
  context.fillStyle = look.paper;
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  context.scale(zoom, zoom);
  paintWords(context, scene, root.clientWidth, look);
  paintCredit(context, scene.run.record.algorithm.title, [MARGIN, context.canvas.height / zoom - LEGEND / 2], { ...look, scale: 1 });
  const origin = cloud.chart.node.getBoundingClientRect();
  for (const { chart, legend } of panels) {
    const { x, y, width, height } = chart.node.getBoundingClientRect();
    const left = MARGIN + x - origin.x;
    const top = HEAD + y - origin.y;
    context.drawImage(chart.canvas, left, top, width, height);
    paintLegend(context, legend, [left, top + height + LEGEND / 2], { ...look, scale: 1 });
  }
}

/** @param {CanvasRenderingContext2D} context @param {Scene} scene @param {number} width @param {Look} look */
function paintWords(context, scene, width, { ink, font }) {
  const { run, round, phase, isSummary, evaluation } = scene;
  const { title, phases } = run.round(round);
  let lines = [sentenceOf(scene)];
  if (showsPhases(scene)) lines = [title, phases.slice(0, phase + 1).map((text, k) => `${k + 1}. ${text}`).join("      ")];
  if (isSummary) lines = [run.record.answer, `${evaluation?.check ?? ""} ${evaluation?.cost ?? ""}`];
  context.fillStyle = ink;
  context.font = `600 17px ${font}`;
  for (const [k, line] of lines.entries()) write(context, line, MARGIN, 18 + 24 * k, { align: "left", most: width });
}

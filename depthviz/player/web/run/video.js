// Plays the run once and saves it as a video: the narration above the two panels.
import { write } from "../core/axes.js";
import { el, lookOf } from "../core/dom.js";

const FORMATS = ["video/mp4;codecs=avc1", "video/webm;codecs=vp9", "video/webm"];
const [WIDTH, HEAD, HOLD] = [1280, 84, 1500];

export async function saveVideo({ transport, parts, root }) {
  const mimeType = FORMATS.find((format) => globalThis.MediaRecorder?.isTypeSupported(format));
  if (!mimeType) throw new Error("This browser cannot record video.");
  const height = HEAD + 2 * Math.round(((WIDTH / 2 - 20) * parts.cloud.clientHeight) / parts.cloud.clientWidth / 2) + 12;
  const film = el("canvas", { width: WIDTH, height });
  const filming = setInterval(() => paintFrame(film, parts, lookOf(root)), 1000 / 30);
  const recorder = new MediaRecorder(film.captureStream(30), { mimeType, videoBitsPerSecond: 5e6 });
  const recorded = new Promise((done) => (recorder.ondataavailable = done));
  const pause = (time) => new Promise((done) => setTimeout(done, time));
  transport.jump(0);
  recorder.start();
  await pause(HOLD);
  transport.toggle();
  while (transport.playing) await pause(100);
  await pause(HOLD);
  recorder.stop();
  clearInterval(filming);
  const href = URL.createObjectURL((await recorded).data);
  el("a", { href, download: mimeType.includes("mp4") ? "run.mp4" : "run.webm" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function paintFrame(film, parts, { ink, paper, font }) {
  const context = film.getContext("2d");
  context.fillStyle = paper;
  context.fillRect(0, 0, film.width, film.height);
  Object.assign(context, { fillStyle: ink, font: `600 22px ${font}` });
  const lines = parts.narration.textContent.match(/.{1,115}(\s|$)/g) ?? [];
  lines.slice(0, 2).forEach((line, k) => write(context, line, 20, 28 + 28 * k, { align: "left", most: WIDTH - 40 }));
  [parts.cloud, parts.intervals].forEach((panel, k) => context.drawImage(panel.querySelector("canvas"), 10 + (k * WIDTH) / 2, HEAD, WIDTH / 2 - 20, film.height - HEAD - 12));
}

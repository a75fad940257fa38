// The bridge to Streamlit, which calls this on every rerun. A widget is built once and then only updated.
import { Address } from "./widgets/address.js";
import { Download } from "./widgets/download.js";
import { el } from "./core/dom.js";
import { Figure } from "./widgets/figure.js";
import { Inspector } from "./outliers/inspector.js";
import { Learn } from "./widgets/learn.js";
import { Pad } from "./widgets/pad.js";
import { Player } from "./player/player.js";
import { ProgressBar } from "./widgets/progress-bar.js";
import { nameTab } from "./core/server.js";
import { Share, Video } from "./widgets/sharing.js";
import { Slides } from "./widgets/slides.js";
import { withPlotly } from "./core/plotting.js";

const WIDGETS = {
  address: Address,
  course: Learn,
  download: Download,
  figure: Figure,
  inspector: Inspector,
  pad: Pad,
  player: Player,
  progress: ProgressBar,
  share: Share,
  slides: Slides,
  video: Video,
};

export default function mount({ parentElement, data: bytes, setStateValue }) {
  const data = JSON.parse(new TextDecoder().decode(bytes));
  nameTab(data.tab);
  let host = parentElement.querySelector(":scope > .dv-host");
  host ??= parentElement.appendChild(el("div", { class: "dv-host" }));
  host.report = setStateValue;
  const show = () => {
    host.widget ??= new WIDGETS[data.widget](host, (name, value) => host.report(name, value));
    host.widget.update(data);
  };
  if (data.figure) withPlotly(() => host.isConnected && show());
  else show();
  return () => setTimeout(() => release(host));
}

// Streamlit also cleans up after a call that a newer one overtook, while the widget is still on the page.
function release(host) {
  if (host.isConnected) return;
  host.widget?.destroy?.();
  host.widget = null;
}

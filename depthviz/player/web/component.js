// The bridge to Streamlit, which calls this on every rerun. A widget is built once and then only updated.
import { Address, Share } from "./address.js";
import { Centres } from "./centres.js";
import { Figure } from "./figure.js";
import { Linked } from "./linked.js";
import { Pad } from "./pad.js";
import { Player } from "./player.js";
import { Probe } from "./probe.js";
import { Throws } from "./throws.js";

const WIDGETS = {
  address: Address,
  centres: Centres,
  figure: Figure,
  linked: Linked,
  pad: Pad,
  player: Player,
  probe: Probe,
  share: Share,
  throws: Throws,
};
let plotlyReady;

function loadPlotly(src) {
  plotlyReady ??= new Promise((resolve, reject) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload: resolve, onerror: reject }));
  });
  return plotlyReady;
}

export default function mount({ parentElement, data, setStateValue }) {
  let host = parentElement.querySelector(":scope > .dv-host");
  host ??= parentElement.appendChild(Object.assign(document.createElement("div"), { className: "dv-host" }));
  host.report = setStateValue;
  const Widget = WIDGETS[data.widget];
  Promise.resolve(Widget.plotless || loadPlotly(PLOTLY_URL)).then(() => {
    if (!host.isConnected) return;
    host.widget ??= new Widget(host, (name, value) => host.report(name, value));
    host.widget.update(data);
  });
  return () => {
    host.widget?.destroy?.();
    host.remove();
  };
}

// The bridge to Streamlit, which calls this on every rerun. A widget is built once and then only updated.
import { Address, Share } from "./address.js";
import { Centres } from "./centres.js";
import { Figure } from "./figure.js";
import { Linked } from "./linked.js";
import { Pad } from "./pad.js";
import { Player } from "./player.js";
import { withPlotly } from "./plotting.js";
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

export default function mount({ parentElement, data, setStateValue }) {
  let host = parentElement.querySelector(":scope > .dv-host");
  host ??= parentElement.appendChild(Object.assign(document.createElement("div"), { className: "dv-host" }));
  host.report = setStateValue;
  const show = () => {
    host.widget ??= new WIDGETS[data.widget](host, (name, value) => host.report(name, value));
    host.widget.update(data);
  };
  // Flat panels draw their marks themselves, and get their axes when Plotly is there.
  if (data.figure || data.record?.axes.length === 3) withPlotly(() => host.isConnected && show());
  else show();
  return () => setTimeout(() => release(host));
}

// Streamlit also cleans up after a call that a newer one overtook, while the widget is still on the page.
function release(host) {
  if (host.isConnected) return;
  host.widget?.destroy?.();
  host.widget = null;
}

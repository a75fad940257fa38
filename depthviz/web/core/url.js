// Keeps the URL in step with the page. Entries are replaced, so that Back still leaves the page.

export const LINK_VERSION = "2"; // as in settings/links.py

const EMBEDDING = ["embed", "embed_options"]; // Streamlit's own parameters
const CLOUD_FRAME = "/~/+"; // the folder under which Community Cloud serves the app to its frame

/** @param {URLSearchParams | Record<string, string>} query */
export function replaceQuery(query) {
  const url = new URL(location.href);
  const embedding = [...url.searchParams].filter(([name]) => EMBEDDING.includes(name));
  const settings = [...new URLSearchParams(query)].filter(([name]) => !EMBEDDING.includes(name));
  url.search = String(new URLSearchParams([...settings, ...embedding]));
  if (url.href === location.href) return;
  history.replaceState(history.state, "", url);
  // A host that frames the app hears of a new address by Streamlit's message. Only one of our own origin is told.
  const message = { stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: settings.length ? `?${new URLSearchParams(settings)}` : "" };
  if (window.parent !== window) window.parent.postMessage(message, "/");
}

export function shareLink() {
  return location.href.replace(`${location.origin}${CLOUD_FRAME}/`, `${location.origin}/`);
}

/** @param {number} number */
export function putRoundInUrl(number) {
  const query = new URLSearchParams(location.search);
  if (number > 0) {
    query.set("v", LINK_VERSION); // without it, the address would be read as version 1
    query.set("round", String(number));
  } else {
    query.delete("round");
  }
  replaceQuery(query);
}

// Keeps the URL in step with the page. Entries are replaced, so that Back still leaves the page.

export const LINK_VERSION = "2"; // as in options/links.py

/** @param {URLSearchParams | Record<string, string>} query */
export function replaceQuery(query) {
  const url = new URL(location.href);
  url.search = String(new URLSearchParams(query));
  if (url.href !== location.href) history.replaceState(history.state, "", url);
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

// Building the page. Children are nodes or text, never markup, so users' names stay text.

const SVG = "http://www.w3.org/2000/svg";

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => document.getElementById(id);

/** @type {(node: Element, attributes: object, children: Array<Node|string>) => Element} */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(node.style, value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);
export const swatch = (colour) => html("span", { class: "swatch", style: { background: colour } });

export const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 }).format;
export const precise = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 }).format;
export const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;

/** @type {(dayZero: string, day: number) => Date} */
export const dateOf = (dayZero, day) => new Date(Date.parse(dayZero) + day * 86400000);
export const longDate = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeZone: "UTC" }).format;

/** @type {(name: string, text: string) => void} */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

/** Shows a problem, or with no text hides the last one. */
export function tell(text = "") {
  byId("message").hidden = !text;
  byId("message").firstChild.textContent = text;
}

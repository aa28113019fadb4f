// The values of a draft, each beside the part of the page that it came from.
import { html } from "../common/html.js";
import { keyName, t, worded } from "../common/words.js";

/**
 * @typedef {import("../common/types.js").Message} Message
 * @typedef {{ path: string, value: string, page?: number, row?: string, height?: number, by_ocr?: boolean,
 *   confirmed?: boolean, question?: Message, example?: string }} Entry
 * @typedef {(change: Partial<Entry>) => void} Change
 */

/** @param {string} path @returns {string[][]} */
function boundsOf(path) {
  const range = [
    ["min", t("Min")],
    ["typ", t("Typ")],
    ["max", t("Max")],
  ];
  if (path.startsWith("rails.")) {
    return [...range, ["abs_max", t("Absolute maximum")], ["current_limit", t("Current limit")]];
  }
  return /^(limits|timing_table)\./.test(path) && path !== "timing_table.channels" ? range : [];
}

/** Reads a YAML map such as `{min: 3 V, typ: 3.3 V}`. @param {string} value @returns {Record<string, string>} */
const partsOf = (value) =>
  Object.fromEntries([...value.matchAll(/(\w+): "?(.*?)"?(?=, \w+: |}$)/g)].map(([, name, text]) => [name, text]));

/** A typed comma stays in its value, where the station refuses it. @param {Record<string, string>} parts */
function mapOf(parts) {
  const given = Object.entries(parts).filter(([, text]) => text !== "");
  const written = given.map(([name, text]) => `${name}: ${/[,:{}#]/.test(text) ? `"${text}"` : text}`);
  return given.length > 0 ? `{${written.join(", ")}}` : "";
}

/** @param {{ entry: Entry, change: Change }} props */
function Editor({ entry: { path, value, example = "" }, change }) {
  /** @param {string} label @param {string} text @param {string} hint @param {(typed: string) => string} valueWith @param {number} index */
  const input = (label, text, hint, valueWith, index) =>
    html`<label
      ><small>${label}</small>
      <input
        name=${index === 0 ? path : `${path}.${index}`}
        aria-label="${path} ${label}"
        value=${text}
        placeholder=${hint}
        autocomplete="off"
        onInput=${(/** @type {{ currentTarget: HTMLInputElement }} */ event) =>
          change({ value: valueWith(event.currentTarget.value), confirmed: true })}
    /></label>`;
  const [parts, hints, bounds] = [partsOf(value), partsOf(example), boundsOf(path)];
  return html`<div class=${bounds.length > 0 ? "bounds" : "bounds single"}>
    ${
      bounds.length > 0
        ? bounds.map(([name, label], index) =>
            input(label, parts[name] ?? "", hints[name] ?? "", (typed) => mapOf({ ...parts, [name]: typed }), index),
          )
        : input(t("Value"), value, example, (typed) => typed, 0)
    }
  </div>`;
}

/** @param {{ entry: Entry, pages: Record<string, string> }} props */
function Source({ entry: { page, row, height = 0, by_ocr, question }, pages }) {
  if (!page) {
    return html`<p>${question ? worded(question) : t("This is not from the datasheet.")}</p>`;
  }
  return html`<div>
    ${
      pages[page] &&
      html`<div class="strip"><img src=${pages[page]} alt="" style="transform: translateY(${-100 * height}%)" /></div>`
    }
    <small>${by_ocr && html`<b class="ocr">${t("Read by OCR")}</b>`} ${t("Page {0}", page)}: <q>${row}</q></small>
  </div>`;
}

/** @param {{ entry: Entry, pages: Record<string, string>, change: Change }} props */
export function DraftValue({ entry, pages, change }) {
  const { path, value, confirmed } = entry;
  return html`<li class=${confirmed && value ? "confirmed" : ""}>
    <div>
      <b>${path.startsWith("limits.") && keyName(path.slice(7))}</b> <code>${path}</code>
      <${Editor} entry=${entry} change=${change} />
      <label class="checkbox">
        <input
          type="checkbox"
          aria-label="${path} ${t("Confirmed")}"
          checked=${Boolean(confirmed)}
          onChange=${() => change({ confirmed: !confirmed })}
        />${t("Confirmed")}
      </label>
    </div>
    <${Source} entry=${entry} pages=${pages} />
  </li>`;
}

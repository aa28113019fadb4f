import { Form, Input, Select } from "./form.js";
import { html } from "./html.js";
import { t } from "./words.js";

/** The fields that choose runs, filled in from the address.
 * @param {import("./types.js").Context} context @param {string[]} names */
export function filterFields({ station, query }, names) {
  const text = (/** @type {string} */ label, /** @type {string} */ name, more = {}) =>
    html`<${Input} label=${label} name=${name} defaultValue=${query[name]} size="14" ...${more} />`;
  /** @param {string} label @param {string} name @param {(string | string[])[]} options */
  const choice = (label, name, options) =>
    html`<${Select} label=${label} name=${name} options=${[["", t("Any")], ...options]} chosen=${query[name]} />`;
  /** @type {Record<string, import("./html.js").Content>} */
  const controls = {
    serial: text(t("Serial"), "serial", { autofocus: true, size: 22 }),
    lot: text(t("Lot"), "lot"),
    supplier: text(t("Supplier"), "supplier"),
    bench: text(t("Bench"), "bench", { size: 10 }),
    slot: text(t("Slot"), "slot", { type: "number", min: 1, max: 9999 }),
    panel: choice(
      t("Model"),
      "panel",
      (station.panels ?? []).map(({ name }) => name),
    ),
    verdict: choice(
      t("Verdict"),
      "verdict",
      ["PASS", "FAIL", "ERROR", "ABORTED"].map((verdict) => [verdict, t(verdict)]),
    ),
    from: text(station.time_zone ? t("From") : t("From (UTC)"), "from", { type: "date" }),
    to: text(station.time_zone ? t("To") : t("To (UTC)"), "to", { type: "date" }),
  };
  return names.map((name) => controls[name]);
}

/**
 * The filter is in the address, so that it can be bookmarked. `kept` is what a search leaves as it is.
 * @param {{ page: string, context: import("./types.js").Context, names: string[], kept?: Record<string, string> }} props
 */
export function Filter({ page, context, names, kept = {} }) {
  const search = async (/** @type {Record<string, string>} */ values) => {
    history.pushState(null, "", `#${page}?${new URLSearchParams({ ...values, ...kept })}`);
    await context.reload();
  };
  return html`<${Form} button=${t("Search")} action=${search}>${filterFields(context, names)}<//>`;
}

// All that people have recorded about a lot, in one table.
import { tell, useAction } from "../common/action.js";
import { explain, post } from "../common/api.js";
import { localTime } from "../common/format.js";
import { html } from "../common/html.js";
import { Serials, Table, link, panelLink, reportLink } from "../common/table.js";
import { t, worded } from "../common/words.js";

/** @typedef {import("../common/types.js").Lot} Lot */
/** @typedef {import("../common/html.js").Content} Content */
/** @typedef {{ at: string, what: Content, panels?: Content, by: string | null, why?: Content, paper?: Content }} Event */

/** @param {{ lot: Lot, number: string, canPrint: boolean }} props */
function BoxLabel({ lot, number, canPrint }) {
  const { busy, run } = useAction();
  const print = () =>
    post("lot/label/print", { name: lot.lot, number }).then(
      () => tell(t("The label has been sent to the printer.")),
      (error) => tell(explain(error), "problem"),
    );
  return html`${reportLink("lot/label", "pdf", { name: lot.lot, number }, t("Box label"))}
  ${" "}${canPrint && html`<button disabled=${busy} onClick=${() => run(print)}>${t("Print the label")}</button>`}`;
}

/** @param {Lot} lot @param {boolean} canPrint @returns {Event[]} */
const dispositionsOf = (lot, canPrint) =>
  lot.dispositions.map(({ at, kind, quantity, serials, by, reason, reversed, out_of_date }, index) => ({
    at,
    what: `${t(kind)} × ${quantity}${reversed ? ` (${t("reversed")})` : ""}`,
    panels: html`<${Serials} of=${serials} />`,
    by,
    why: reason,
    paper: out_of_date
      ? kind !== "reversal" && t("out of date")
      : html`<${BoxLabel} lot=${lot} number=${String(index + 1)} canPrint=${canPrint} />`,
  }));

/** A ruling on the whole lot is left out where its disposition says the same. @param {Lot} lot @returns {Event[]} */
const rulingsOf = ({ rulings, dispositions }) =>
  rulings
    .filter(({ run, at }) => run || !dispositions.some((disposition) => disposition.at === at))
    .map(({ at, kind, run, serial, by, reason }) => ({
      at,
      what: t(kind),
      panels: serial ? panelLink(serial) : !run && t("The lot"),
      by,
      why: reason,
      paper: run && link("run", { id: run }, `${t("Run")} ${run.slice(0, 8)}`),
    }));

/** @param {Lot} lot @returns {Event[]} */
const entriesOf = (lot) =>
  lot.entries.map(({ at, kind, text, message, due, by, out_of_date }) => ({
    at,
    what: out_of_date ? `${t(kind)} (${t("out of date")})` : t(kind),
    by,
    why: kind === "sign-off" ? worded(message ?? text) : text,
    paper: due && `${t("Due")} ${due}`,
  }));

/** @param {Lot} lot @returns {Event[]} */
const correctionsOf = (lot) =>
  lot.packing_lists
    .filter(({ reason }) => reason)
    .map(({ at, by, reason, added, removed, size_before, listed }) => ({
      at,
      what: `${t("Packing list")}: ${size_before} → ${listed}`,
      panels: [
        added.length > 0 && html`<div>${t("Added")}: <${Serials} of=${added} /></div>`,
        removed.length > 0 && html`<div>${t("Removed")}: <${Serials} of=${removed} /></div>`,
      ],
      by,
      why: reason,
    }));

/** @param {{ lot: Lot, canPrint: boolean }} props */
export function History({ lot, canPrint }) {
  /** @type {Event[]} */
  const events = [
    { at: lot.opened_at, what: t("Opened"), by: lot.opened_by },
    ...dispositionsOf(lot, canPrint),
    ...[rulingsOf, entriesOf, correctionsOf].flatMap((of) => of(lot)),
  ];
  const rows = events
    .sort((a, b) => b.at.localeCompare(a.at))
    .map(({ at, what, panels, by, why, paper }) => [localTime(at), what, panels, by, why, paper]);
  const headings = [t("When"), t("What"), t("Panels"), t("By"), t("Reason"), t("Details")];
  return html`<${Table} caption=${t("History, newest first")} headings=${headings} rows=${rows} />`;
}

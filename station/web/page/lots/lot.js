import { get } from "../common/api.js";
import { badge, basisName, lotBadge, notice, noticesOf, simulatedMark } from "../common/badges.js";
import { html } from "../common/html.js";
import { remember } from "../common/remembered.js";
import { Facts, Serials, Table, link, reportLink } from "../common/table.js";
import { keyName, sequenceName, t, worded } from "../common/words.js";
import { DispositionForm, ReversalForm } from "./disposition.js";
import { History } from "./history.js";
import { BoxesToOpen, Panels } from "./panels.js";
import { CorrectionForm, SupplierForms } from "./papers.js";

/** @typedef {import("../common/types.js").Lot} Lot */

/** What is to be decided of the panels at the dock, if anything. @param {Lot} lot */
function decisionDue({ decision, disposition, stock, sort, allowed }) {
  if (stock.on_hand === 0 || (sort && sort.left > 0)) {
    return undefined;
  }
  if (disposition === "held") {
    return t("The lot is on hold. Decide what becomes of its {0} panels.", stock.on_hand);
  }
  const isStuck = decision === "ACCEPTED" && !allowed.some(({ kind }) => kind === "release");
  if (disposition !== "inspecting" || isStuck) {
    return t("Decide what becomes of the {0} panels that are still on hand.", stock.on_hand);
  }
  if (decision === "REJECTED") {
    return t("The lot is rejected. Return it, sort it or concede it.");
  }
  return decision === "OPEN" ? undefined : t("The lot is accepted. Release it.");
}

/** The most urgent comes first. @param {Lot} lot */
function tasksOf(lot) {
  const { take_back, ledger, entries, stock } = lot;
  if (lot.disposition === "cancelled") {
    return [];
  }
  const left = lot.sort?.left ?? lot.left;
  const inDoubt = ledger.filter(
    ({ standing, place }) => ["suspect", "without_result"].includes(standing) && place === "on_hand",
  );
  const request = entries.findLast(({ kind }) => kind !== "sign-off");
  const isSigned = entries.some(({ kind, out_of_date }) => kind === "sign-off" && !out_of_date);
  return [
    take_back.serials.length > 0 && html`${t("Take these panels back:")} <${Serials} of=${take_back.serials} />`,
    take_back.untested > 0 && t("Take back the {0} untested panels that were released.", take_back.untested),
    inDoubt.length > 0 &&
      html`${t("Test these again, or rule on them:")} <${Serials} of=${inDoubt.map(({ serial }) => serial)} />`,
    left > 0 && stock.on_hand > 0 && t("{0} left to test", left),
    decisionDue(lot),
    request?.kind === "request" && t("The supplier's answer is due on {0}.", request.due ?? ""),
    stock.on_hand === 0 && !isSigned && t("Sign the report."),
  ].filter(Boolean);
}

/** @param {{ context: import("../common/types.js").Context, lot: Lot }} props */
function ToDo({ context, lot }) {
  const { may_operate, simulated } = context.station;
  const tasks = tasksOf(lot);
  const mayBeTested = may_operate && lot.disposition !== "cancelled" && lot.simulated === simulated;
  return html`<section class="to-do">
    <h2>${t("To do now")}</h2>
    ${
      tasks.length > 0
        ? html`<ol>
            ${tasks.map((task) => html`<li>${task}</li>`)}
          </ol>`
        : html`<p>${t("Nothing needs doing.")}</p>`
    }
    ${mayBeTested && html`<a class="button primary" href="#line" onClick=${() => remember("lot", lot.lot)}>${t("Test this lot")}</a>`}
    ${may_operate && lot.allowed.length > 0 && html`<${DispositionForm} context=${context} lot=${lot} />`}
  </section>`;
}

/** @param {{ lot: Lot }} props */
function Particulars({ lot }) {
  const { stock, sort } = lot;
  const list = lot.packing_lists.at(-1);
  const guesses = list?.how_read ? worded(list.how_read) : list?.guesses.map(worded).join(" ");
  const particulars = [
    [t("Supplier"), lot.supplier],
    [t("Part number"), lot.part],
    [t("Model"), lot.panel],
    [t("Size"), lot.size],
    [t("Still on hand"), stock.on_hand],
    [t("released"), stock.released || null],
    [t("conceded"), stock.conceded || null],
    [t("returned"), stock.returned || null],
    [t("scrapped"), stock.scrapped || null],
    [
      t("Sort, with the sample"),
      sort && t("{0} passed, {1} failed, {2} left to test", sort.passed, sort.failed, sort.left),
    ],
    [
      t("Packing list"),
      lot.first_serial && t("{0} serials, from {1} to {2}", lot.listed, lot.first_serial, lot.last_serial ?? ""),
    ],
    [t("Purchase order"), lot.purchase_order],
    [t("Required sequences"), lot.sequences.map(sequenceName).join(", ")],
    [t("Level"), lot.level],
    [t("Also allowed"), lot.allow.map(basisName).join(", ")],
  ];
  return html`<${Facts} of=${particulars} /> ${guesses && html`<p>${t("Packing list")}: ${guesses}</p>`}
    ${lot.not_judged.length > 0 && html`<p>${t("Limits not judged")}: ${lot.not_judged.map((key) => keyName(key)).join("; ")}</p>`}`;
}

/** @param {{ lot: Lot }} props */
function Plan({ lot }) {
  const schemeOf = (
    /** @type {import("../common/types.js").LotClass} */ { scheme, aql, severity, verification_level },
  ) =>
    ({
      aql: `AQL ${aql}, ${t(severity)}`,
      accept_on_zero: `MIL-STD-1916, VL ${verification_level}, ${t(severity)}`,
      fixed: t("Fixed sample"),
    })[scheme] ?? `100 %${aql ? `, AQL ${aql}` : ""}`;
  const countsOf = (/** @type {import("../common/types.js").LotClass} */ each) => [
    each.sample_size,
    each.accept,
    each.reject,
    each.tested,
    each.defective,
    lot.disposition !== "cancelled" && badge(each.decision),
  ];
  const rows = [
    ...lot.classes.map((each) => [t(each.class), schemeOf(each), ...countsOf(each)]),
    ...lot.samples.map((each) => [
      `${t("Sequence")} ${sequenceName(each.sequence)}`,
      each.level ? `${t("Level")} ${each.level}${each.aql ? `, AQL ${each.aql}` : ""}` : t("Fixed sample"),
      ...countsOf(each),
    ]),
  ];
  const headings = [
    t("Class"),
    t("Inspection"),
    t("Sample"),
    t("Accept"),
    t("Reject"),
    t("Tested"),
    t("Defective"),
    t("Decision"),
  ];
  return html`<${Table} caption=${t("Plan")} headings=${headings} rows=${rows} />`;
}

/** @param {{ lot: Lot }} props */
function Ranks({ lot }) {
  const rows = [
    ...Object.entries(lot.grades).map(([grade, panels]) => [t("Grade {0}", grade), panels]),
    ...Object.entries(lot.bins).flatMap(([set, bins]) =>
      Object.entries(bins).map(([bin, panels]) => [`${set} ${bin}`, panels]),
    ),
  ];
  return html`<${Table}
    caption=${t("Grades and bins")}
    headings=${[t("Grade or bin"), t("Good panels")]}
    rows=${rows}
  />`;
}

/** @param {import("../common/types.js").Context} context */
export async function lotPage(context) {
  /** @type {Lot} */
  const lot = await get("lot", context.query);
  const deviations = lot.messages
    .filter(({ kind }) => kind === "deviation")
    .map((message, index) =>
      notice(t("Deviation"), `${worded(message)} (${t("Runs")}: ${lot.deviations[index].runs})`),
    );
  return html`<h1>${t("Lot")} ${lot.lot} ${lotBadge(lot)}${lot.simulated && simulatedMark()}</h1>
    <div>${noticesOf("alert", lot.messages)}</div>
    <${ToDo} context=${context} lot=${lot} />
    <div>${deviations}</div>
    <${Particulars} lot=${lot} />
    <p class="tools">
      ${["pdf", "html", "xlsx"].map((type) => reportLink("lot/report", type, { name: lot.lot }))}
      ${link("runs", { lot: lot.lot }, t("Runs"))} ${link("quality", { lot: lot.lot }, t("Statistics"))}
      ${link("correlation", { lot: lot.lot }, t("The supplier's numbers"))}
      ${lot.part && link("plans", { part: lot.part, supplier: lot.supplier, size: String(lot.size) }, t("Inspection plan"))}
    </p>
    <${Plan} lot=${lot} />
    <${Ranks} lot=${lot} />
    <${BoxesToOpen} lot=${lot} />
    <${Panels} lot=${lot} />
    <${History} lot=${lot} canPrint=${context.station.has_printer && context.station.may_operate} />
    ${
      context.station.may_operate &&
      html`<div class="more">
        <${ReversalForm} context=${context} lot=${lot} />
        <${SupplierForms} context=${context} lot=${lot} />
        <${CorrectionForm} context=${context} lot=${lot} />
      </div>`
    }`;
}

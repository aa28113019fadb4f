import { get } from "../common/api.js";
import { badge, causeIn, noticesOf, runBadge } from "../common/badges.js";
import { Filter } from "../common/filter.js";
import { Form, Input, Select, Signature } from "../common/form.js";
import { limitText, localTime, shownValue } from "../common/format.js";
import { html } from "../common/html.js";
import { Facts, Table, download, link, lotLink, reportLink } from "../common/table.js";
import { keyName, kindName, sequenceName, t, worded } from "../common/words.js";
import { fileKindName } from "../specification/revisions.js";

/** @typedef {import("../common/types.js").Run} Run */
/** @typedef {import("../common/types.js").Context} Context */

const pageSize = 50;

/** @param {Context} context */
export async function runsPage(context) {
  const { before = "", ...filter } = context.query;
  /** @type {import("../common/types.js").RunSummary[]} */
  const runs = await get("runs", { ...filter, before, limit: String(pageSize) });
  const rows = runs.map((run) => [
    localTime(run.started_at),
    link("run", { id: run.id }, run.serial),
    run.panel,
    sequenceName(run.sequence),
    run.lot,
    run.operator,
    [runBadge(run), run.rulings.map(({ kind }) => ` ${t(kind)}`)],
  ]);
  const exports = [
    ["csv", "CSV"],
    ["xlsx", "Excel"],
    ["csv-excel", t("CSV for Excel ({0})", "1.5")],
    ["csv-excel-comma", t("CSV for Excel ({0})", "1,5")],
    ["json", "JSON"],
    ["junit", "JUnit XML"],
  ].map(([format, text]) => download(`api/export?${new URLSearchParams({ ...filter, format })}`, text));
  const headings = [t("Started"), t("Serial"), t("Model"), t("Sequence"), t("Lot"), t("Operator"), t("Verdict")];
  return html`<h1>${t("Runs")}</h1>
    <${Filter}
      page="runs"
      context=${context}
      names=${["serial", "lot", "panel", "verdict", "bench", "slot", "from", "to"]}
    />
    <p class="tools">${t("Export all that match:")} ${exports}</p>
    <${Table} caption=${t("Newest first")} headings=${headings} rows=${rows} empty=${t("No run matches.")} />
    ${runs.length === pageSize && html`<p>${link("runs", { ...filter, before: runs[pageSize - 1].id }, t("Older runs"))}</p>`}`;
}

/** A run takes each kind of ruling once, so a stale page cannot double one. @param {{ context: Context, run: Run }} props */
function RulingForm({ context: { station, reload }, run }) {
  /** @type {Parameters<typeof Form>[0]["action"]} */
  async function record(values, send) {
    await send("rulings", { ...values, run: run.id });
    return t("Recorded: {0}.", t(values.kind));
  }
  const takesBack = (/** @type {Record<string, string>} */ { kind }) =>
    kind === "void" ? t("Void this run of {0}? Its result will count no more.", run.serial) : undefined;
  return html`<h2>${t("Record a ruling")}</h2>
    <${Form} button=${t("Record")} action=${record} takesBack=${takesBack} reload=${reload}>
      <${Select}
        label=${t("Ruling")}
        name="kind"
        options=${["concession", "scrap", "void"].map((kind) => [kind, t(kind)])}
      />
      <${Input} label=${t("Reason")} name="reason" required size="40" />
      <${Signature} station=${station} />
    <//>`;
}

/** @param {Run} run @param {number} index */
const attachmentOf = (run, index) => `api/runs/${run.id}/attachments/${index + 1}`;

/** @param {{ run: Run }} props */
function Findings({ run }) {
  const crop = (/** @type {string | null} */ name) => {
    const index = run.attachments.findIndex((attachment) => attachment.name === name);
    return index >= 0 && html`<img src=${attachmentOf(run, index)} alt=${t("What the camera saw")} height="96" />`;
  };
  const defects = run.defects.map(({ mark, kind, place, message }) => [
    mark || "",
    kindName(kind),
    worded(message ?? place),
  ]);
  const rulings = run.operator_rulings.map((each) => [
    each.mark,
    t(each.ruling),
    [worded(each.message ?? each.on), " ", crop(each.crop)],
  ]);
  return html`<${Table} caption=${t("Defects seen")} headings=${[t("Mark"), t("Kind"), t("Place")]} rows=${defects} />
    <${Table}
      caption=${t("The operator's rulings")}
      headings=${[t("Mark"), t("Answer"), t("What")]}
      rows=${rulings}
    />`;
}

/** @param {Context} context */
export async function runPage(context) {
  /** @type {Run} */
  const run = await get(`runs/${encodeURIComponent(context.query.id)}`);
  const particulars = [
    [t("Model"), run.panel],
    [t("Sequence"), sequenceName(run.sequence)],
    [t("Lot"), run.lot && lotLink(run.lot)],
    [t("Operator"), run.operator],
    [t("Bench"), `${run.bench} · ${t("Slot {0}", run.slot)}`],
    ...run.revisions.map(({ kind, revision, document, approved_by }) => [
      fileKindName(kind),
      [t("Revision {0}", revision), document, approved_by].filter(Boolean).join(" · "),
    ]),
    [t("Started"), localTime(run.started_at)],
    [t("Run"), run.id.slice(0, 8)],
  ];
  const rulings = run.rulings.map(({ kind, by, at, reason }) => [t(kind), by, localTime(at), reason]);
  const values = run.measurements.map((m) => [
    keyName(m.key, m.label_message ?? m.label),
    shownValue(m),
    limitText(m),
    badge(m.verdict),
  ]);
  return html`<h1>${run.serial} ${runBadge(run)}</h1>
    <${Facts} of=${particulars} />
    <div>${causeIn(run.messages)} ${noticesOf("history", run.messages)} ${noticesOf("deviation", run.messages)}</div>
    <p class="tools">
      ${!run.running && ["pdf", "html"].map((type) => reportLink(`runs/${run.id}/report`, type))}
      ${link("panel", { serial: run.serial }, t("History"))}
      ${run.attachments.map(({ name }, index) => html`<a class="file" href=${attachmentOf(run, index)}>${t(name)}</a>`)}
    </p>
    <${Findings} run=${run} />
    <${Table}
      caption=${t("Values")}
      headings=${[t("Measurement"), t("Value"), t("Limit"), t("Result")]}
      rows=${values}
    />
    ${context.station.may_operate && !run.running && html`<${RulingForm} context=${context} run=${run} />`}
    <${Table} caption=${t("Rulings")} headings=${[t("Ruling"), t("By"), t("When"), t("Reason")]} rows=${rulings} />`;
}

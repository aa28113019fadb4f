import { get } from "../common/api.js";
import { notice, simulatedMark, standingBadge } from "../common/badges.js";
import { Filter } from "../common/filter.js";
import { brief, fixed, limitText, prettyUnit } from "../common/format.js";
import { html } from "../common/html.js";
import { Chart, Facts, Table, link } from "../common/table.js";
import { keyName, language, t } from "../common/words.js";

const chartedPoints = 125;

const processHeadings = () => [t("Count"), t("Mean"), t("Sigma"), "Cpk", "Ppk"];

/** Past 99 the values are all but equal, and the figure says nothing more. @param {number | null} index */
const capability = (index) => (index !== null && index > 99 ? "> 99" : fixed(index, 2));

/** @param {import("../common/types.js").Process} p */
const processCells = (p) => [p.count, brief(p.mean), brief(p.sigma_overall), capability(p.cpk), capability(p.ppk)];

/** @param {import("../common/types.js").KeyStatistics} key */
function detailOf(key) {
  const rules = [
    t("A point beyond 3 sigma"),
    t("Two of three beyond 2 sigma"),
    t("Four of five beyond 1 sigma"),
    t("Eight in a row on one side"),
  ];
  const signals = (key.points ?? [])
    .slice(-chartedPoints)
    .reverse()
    .flatMap(({ serial, value, rule }) =>
      rule ? [[link("runs", { serial }, serial), brief(value), `${rule}: ${rules[rule - 1]}`]] : [],
    );
  const unit = prettyUnit(key.unit);
  const figures = [
    ...processCells(key).map((value, index) => [processHeadings()[index], value]),
    [t("Control limits"), `${brief(key.lcl)} … ${brief(key.ucl)} ${unit}`],
    [t("Limit"), limitText(key) && `${limitText(key)} ${unit}`],
    [t("Failed"), key.failed],
  ];
  return html`<h2>${keyName(key.key, key.label_message ?? key.label)} · ${key.panel}</h2>
    <${Facts} of=${figures} />
    <div class="charts">
      <${Chart} title=${t("Control chart")} svg=${key.control_chart} />
      <${Chart} title=${t("Histogram")} svg=${key.histogram} />
    </div>
    <${Table}
      caption=${t("By limit")}
      headings=${[t("Limit"), t("First used on"), ...processHeadings()]}
      rows=${key.limits.length > 1 ? key.limits.map((l) => [limitText(l), l.first_serial, ...processCells(l)]) : []}
    />
    <${Table}
      caption=${t("By supplier")}
      headings=${[t("Supplier"), ...processHeadings()]}
      rows=${key.suppliers.map((s) => [s.supplier, ...processCells(s)])}
    />
    <${Table}
      caption=${t("Western Electric signals")}
      headings=${[t("Serial"), t("Value"), t("Rule")]}
      rows=${signals}
    />`;
}

/** @param {import("../common/types.js").Quality} quality @param {Record<string, string>} query */
function overviewOf(quality, query) {
  const totals = [
    [t("First-pass yield"), `${fixed(quality.yield_percent, 1)} %`],
    [t("Panels"), quality.panels],
    [t("Station error rate"), `${fixed(quality.error_percent, 1)} %`],
    [t("Runs"), quality.runs],
  ];
  const suppliers = quality.suppliers.map((s) => [
    s.supplier,
    s.panels,
    fixed(s.yield_percent, 1),
    `${fixed(s.yield_low, 1)} … ${fixed(s.yield_high, 1)}`,
    s.lots_accepted,
    s.lots_rejected,
  ]);
  const keys = quality.keys.map((k) => [
    link("quality", { ...query, panel: k.panel, key: k.key }, keyName(k.key, k.label_message ?? k.label)),
    k.panel,
    `${k.limits.length > 1 ? k.limits.map(limitText).join(" → ") : limitText(k)} ${prettyUnit(k.unit)}`,
    ...processCells(k),
    k.failed,
    k.signals,
  ]);
  const standings = Object.entries(quality.standings).filter(([, panels]) => panels > 0);
  return html`<${Facts} of=${totals} />
    <div class="charts">
      <${Table}
        caption=${t("By supplier")}
        rows=${suppliers}
        headings=${[t("Supplier"), t("Panels"), t("Yield (%)"), t("95 % interval"), t("Lots accepted"), t("Lots rejected")]}
      />
      <${Chart} title=${t("Pareto of failures")} svg=${quality.pareto_chart} />
    </div>
    <h2>${t("Panels today, by all their runs")}</h2>
    <p class="tools">
      ${standings.map(([standing, panels]) => html`<span>${standingBadge(standing)}${panels}</span>`)}
    </p>
    <${Table}
      caption=${t("Capability")}
      rows=${keys}
      headings=${[t("Measurement"), t("Model"), t("Limit"), ...processHeadings(), t("Failed"), t("Signals")]}
    />`;
}

/** @param {import("../common/types.js").Context} context */
export async function qualityPage(context) {
  const { key, ...filter } = context.query;
  /** @type {import("../common/types.js").Quality} */
  const quality = await get("stats", { ...context.query, language: language().catalogue });
  const detail = () =>
    html`<p>${link("quality", filter, t("All measurements"))}</p>
      ${quality.keys.length > 0 ? quality.keys.map(detailOf) : html`<p>${t("No run matches.")}</p>`}`;
  const changed = quality.keys
    .filter((k) => k.limits.length > 1)
    .map((k) => keyName(k.key, k.label_message ?? k.label));
  const mixed = t("These runs were judged by more than one limit on: {0}. The yield mixes them.", changed.join("; "));
  return html`<h1>${t("Quality")} ${quality.simulated && simulatedMark()}</h1>
    <${Filter}
      page="quality"
      context=${context}
      names=${["panel", "supplier", "lot", "bench", "slot", "from", "to"]}
      kept=${key ? { key } : {}}
    />
    ${changed.length > 0 && notice(t("Limits changed"), mixed)} ${key ? detail() : overviewOf(quality, filter)}`;
}

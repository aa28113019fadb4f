import { get } from "../common/api.js";
import { simulatedMark } from "../common/badges.js";
import { Form, Input, Select, Signature } from "../common/form.js";
import { localTime } from "../common/format.js";
import { html } from "../common/html.js";
import { Remarks, Sections } from "../common/report.js";
import { Facts, Table, link, reportLink } from "../common/table.js";
import { language, sequenceName, t } from "../common/words.js";

/**
 * @typedef {{ panel: string, bench: string, sequence: string, simulated: boolean }} Scope
 * @typedef {{ models: (Scope & { model: number, learnt_at: string, state: string, replaced: boolean })[],
 *   to_learn: (Scope & { panels: number })[], panels_needed: number }} Models
 * @typedef {Scope & { model: number, state: string, in_use: number | null, version: number, escapes: number,
 *   report: import("../common/report.js").Report }} Model
 * @typedef {Parameters<typeof Form>[0]["action"]} Action
 */

/** @param {string} state @param {boolean} isReplaced */
function stateOf(state, isReplaced) {
  if (isReplaced) {
    return html`<span class="badge">${t("Replaced")}</span>`;
  }
  const [look, text] = { approved: ["PASS", t("Approved")], suspended: ["FAIL", t("Suspended")] }[state] ?? [
    "ERROR",
    t("Not approved"),
  ];
  return html`<span class="badge ${look}">${text}</span>`;
}

/** @param {{ scopes: Models["to_learn"] }} props */
function LearningForm({ scopes }) {
  /** @type {Action} */
  async function learn({ scope, from }, send) {
    const { panel, bench, sequence, simulated } = scopes[Number(scope)];
    const { model } = await send("warm-up/models", { panel, bench, sequence, simulated, from });
    location.hash = `model?${new URLSearchParams({ model })}`;
    return t("Warm-up model {0} is learnt. No panel passes by it until it is approved.", model);
  }
  const options = scopes.map((each, index) => [
    String(index),
    [each.panel, each.bench, sequenceName(each.sequence), t("{0} panels", each.panels)].join(" · "),
  ]);
  return html`<${Form} button=${t("Learn a model")} action=${learn}>
    <${Select} label=${t("From the full runs of")} name="scope" options=${options} />
    <${Input} label=${t("Only from this day on")} name="from" type="date" />
  <//>`;
}

/** @param {import("../common/types.js").Context} context */
export async function modelsPage({ station }) {
  /** @type {Models} */
  const { models, to_learn, panels_needed } = await get("warm-up/models");
  const rows = models.map((each) => [
    link("model", { model: String(each.model) }, t("Warm-up model {0}", each.model)),
    each.panel,
    each.bench,
    sequenceName(each.sequence),
    localTime(each.learnt_at),
    [stateOf(each.state, each.replaced), each.simulated && simulatedMark()],
  ]);
  return html`<h1>${t("Warm-up models")}</h1>
    <p>
      ${t("By an approved model, a good panel can pass before its warm-up is over. To learn one takes full runs of {0} panels.", panels_needed)}
    </p>
    ${station.may_operate && to_learn.length > 0 && html`<${LearningForm} scopes=${to_learn} />`}
    <${Table}
      caption=${t("Newest first")}
      rows=${rows}
      empty=${t("Nothing is here yet.")}
      headings=${[t("Warm-up model"), t("Model"), t("Bench"), t("Sequence"), t("Learnt"), t("Status")]}
    />`;
}

/** @param {{ context: import("../common/types.js").Context, model: Model }} props */
function ApprovalForm({ context: { station, reload }, model: { model, state, escapes, version } }) {
  const isSuspended = state === "suspended";
  /** @type {Action} */
  async function approve(values, send) {
    await send("warm-up/approvals", { ...values, model, version });
    return t("Warm-up model {0} is approved.", model);
  }
  const takesBack = () =>
    isSuspended ? t("Lift the suspension? Panels will pass early by this model again.") : undefined;
  return html`<${Form} button=${t("Approve")} action=${approve} takesBack=${takesBack} reload=${reload}>
    <${Input} label=${t("Reason")} name="reason" size="40" required=${isSuspended || escapes > 0} />
    <${Signature} station=${station} />
  <//>`;
}

/** The page shows the model's report, which the station has worded. @param {import("../common/types.js").Context} context */
export async function modelPage(context) {
  const query = { model: context.query.model };
  /** @type {Model} */
  const model = await get("warm-up/model", { ...query, language: language().catalogue });
  const { remarks, identity, sections } = model.report;
  const isReplaced = (model.in_use ?? 0) > model.model;
  return html`<h1>
      ${t("Warm-up model {0}", model.model)} · ${model.panel}
      ${stateOf(model.state, isReplaced)}${model.simulated && simulatedMark()}
    </h1>
    <${Remarks} of=${remarks} />
    ${context.station.may_operate && model.state !== "approved" && !isReplaced && html`<${ApprovalForm} context=${context} model=${model} />`}
    <${Facts} of=${identity.map(({ name, text }) => [name, sequenceName(text)])} />
    <p class="tools">${["pdf", "html"].map((type) => reportLink("warm-up/model", type, query))}</p>
    <${Sections} of=${sections} />`;
}

import { get } from "../common/api.js";
import { Folded, Form, Input, Signature } from "../common/form.js";
import { localTime } from "../common/format.js";
import { html } from "../common/html.js";
import { Sections } from "../common/report.js";
import { Facts, Table, link, reportLink } from "../common/table.js";
import { language, t } from "../common/words.js";

/**
 * @typedef {{ kind: string, name: string, file: string, digest: string, state: string,
 *   revisions: import("../common/types.js").Revision[] }} ControlledFile
 * @typedef {{ required: boolean, by: string, reason: string, at: string, files: ControlledFile[] }} Revisions
 * @typedef {import("../common/types.js").Context} Context
 * @typedef {Parameters<typeof Form>[0]["action"]} Action
 */

/** @param {string} kind */
export const fileKindName = (kind) =>
  ({ panel: t("Panel file"), sequence: t("Sequence"), standard: t("Standard") })[kind] ?? t("Inspection plan");

/** @param {string} state */
function stateOf(state) {
  const [look, text] = { approved: ["PASS", t("Approved")], changed: ["FAIL", t("Changed since its approval")] }[
    state
  ] ?? ["state", t("Not approved")];
  return html`<span class="badge ${look}">${text}</span>`;
}

/** @param {{ context: Context, isRequired: boolean }} props */
function RuleForm({ context: { station, reload }, isRequired }) {
  /** @type {Action} */
  async function decide(values, send) {
    await send("revisions/rule", { ...values, required: !isRequired });
    return t("Recorded.");
  }
  const title = isRequired ? t("Test by any file again") : t("Test only by approved files");
  return html`<${Folded} key=${title} title=${title}>
    <${Form} button=${t("Save")} action=${decide} reload=${reload}>
      <${Input} label=${t("Reason")} name="reason" required size="40" />
      <${Signature} station=${station} />
    <//>
  <//>`;
}

/** @param {Context} context */
export async function revisionsPage(context) {
  /** @type {Revisions} */
  const { required, by, at, reason, files } = await get("revisions");
  const rows = files.map(({ kind, name, file, state, revisions: [latest] }) => [
    link("revision", { name: file }, name),
    fileKindName(kind),
    stateOf(state),
    latest?.revision,
    latest?.document,
    latest && `${latest.approved_by}, ${localTime(latest.approved_at)}`,
  ]);
  const headings = [t("Name"), t("Kind"), t("Status"), t("Revision"), t("Document number"), t("Approved by")];
  return html`<h1>${t("Revisions")}</h1>
    <p>
      <b>
        ${required ? t("This station tests only by approved files.") : t("This station tests by any file, approved or not.")}
      </b>
      ${at && html` <small>${by}, ${localTime(at)}: ${reason}</small>`}
    </p>
    ${context.station.may_operate && html`<${RuleForm} context=${context} isRequired=${required} />`}
    <${Table} caption=${t("Files")} headings=${headings} rows=${rows} />`;
}

/** The form stands below the changes, so that nobody signs before they have passed them. @param {Context} context */
export async function revisionPage({ station, query: { name }, reload }) {
  /** @type {ControlledFile & { report: import("../common/report.js").Report }} */
  const file = await get("revision", { name, language: language().catalogue });
  /** @type {Action} */
  async function approve(values, send) {
    const seen = { name, digest: file.digest, version: file.revisions.length };
    const { revision } = await send("revisions", { ...values, ...seen });
    return t("Revision {0} is approved.", revision);
  }
  const particulars = [
    [t("Kind"), fileKindName(file.kind)],
    [t("File"), file.file],
  ];
  return html`<h1>${file.name} ${stateOf(file.state)}</h1>
    <p><b>${file.report.summary}</b></p>
    <${Facts} of=${particulars} />
    <p class="tools">${["pdf", "html"].map((type) => reportLink("revision", type, { name }))}</p>
    <${Sections} of=${file.report.sections} />
    ${
      station.may_operate &&
      file.state !== "approved" &&
      html`<h2>${t("Approve revision {0}", file.revisions.length + 1)}</h2>
        <${Form} button=${t("Approve")} action=${approve} reload=${reload}>
          <${Input} label=${t("Reason")} name="reason" required size="40" />
          <${Input} label=${t("Document number")} name="document" defaultValue=${file.revisions[0]?.document ?? ""} />
          <${Signature} station=${station} />
        <//>`
    }`;
}

// From a datasheet to an approved panel file.
import { useState } from "preact/hooks";
import { Mistake, Refused, base64, explain, sender } from "../common/api.js";
import { FileInput, Folded, Form, Input, Signature } from "../common/form.js";
import { html } from "../common/html.js";
import { WholeReport } from "../common/report.js";
import { Table } from "../common/table.js";
import { language, t, worded } from "../common/words.js";
import { DraftValue } from "./draft_values.js";

/**
 * @typedef {import("./draft_values.js").Entry} Entry
 * @typedef {{ name: string, entries: Entry[], missing: Entry[], pages: Record<string, string>,
 *   left_out: { page: number, row: string, why: import("../common/types.js").Message }[] }} Draft
 * @typedef {{ verdict: string, yaml: string, report: import("../common/report.js").Report }} Rehearsal
 * @typedef {Parameters<typeof Form>[0]["action"]} Action
 */

const timeToReadScans = 600_000;

/** An emptied value is left out of the file. @param {Entry[]} entries */
const toSend = (entries) =>
  entries
    .filter(({ value }) => value.trim() !== "")
    .map(({ path, value, page, row, by_ocr, confirmed }) => ({ path, value, page, row, by_ocr, confirmed }));

/** Takes the engineer to the value that the station refused. @param {unknown} error @returns {never} */
function pointAt(error) {
  const field = error instanceof Refused && error.field;
  const input = field && document.querySelector(`.draft [name="${CSS.escape(field)}"]`);
  if (!(input instanceof HTMLElement)) {
    throw error;
  }
  input.closest("li")?.setAttribute("data-reason", explain(error, true));
  requestAnimationFrame(() => setTimeout(() => input.focus(), 100));
  throw new Mistake(`${field}: ${explain(error, true)}`);
}

/** @param {{ title: string, rows: Draft["left_out"] }} props */
const LeftOut = ({ title, rows }) =>
  html`<${Table}
    caption=${title}
    headings=${[t("Page"), t("Row"), t("Reason")]}
    rows=${rows.map(({ page, row, why }) => [page, html`<q>${row}</q>`, worded(why)])}
  />`;

/** @param {{ draft: Draft, station: import("../common/types.js").Station }} props */
function Finishing({ draft, station }) {
  const [name, setName] = useState(draft.name);
  const [entries, setEntries] = useState([...draft.missing.map((each) => ({ ...each, value: "" })), ...draft.entries]);
  const [rehearsal, setRehearsal] = useState(/** @type {Rehearsal | undefined} */ (undefined));
  /** @param {(entries: Entry[]) => Entry[]} edit */
  const update = (edit) => {
    document.querySelectorAll("[data-reason]").forEach((item) => item.removeAttribute("data-reason"));
    setEntries(edit);
    setRehearsal(undefined);
  };
  const valueOf = (/** @type {Entry} */ entry) =>
    html`<${DraftValue}
      key=${entry.path}
      entry=${entry}
      pages=${draft.pages}
      change=${(/** @type {Partial<Entry>} */ change) =>
        update((all) => all.map((each) => (each.path === entry.path ? { ...each, ...change } : each)))}
    />`;
  const confirmText = () =>
    update((all) => all.map((each) => ({ ...each, confirmed: each.confirmed || !each.by_ocr })));

  /** @type {Action} */
  async function add({ path }) {
    if (entries.some((each) => each.path === path.trim())) {
      throw new Mistake(t("The draft has this already."), "path");
    }
    update((all) => [...all, { path: path.trim(), value: "" }]);
  }
  /** @type {Action} */
  async function rehearse(_, send) {
    const body = { name, entries: toSend(entries), language: language().catalogue };
    setRehearsal(await send("draft/rehearsal", body).catch(pointAt));
  }
  /** @type {Action} */
  async function approve(values, send) {
    await send("draft/approval", { ...values, name, entries: toSend(entries) }).catch(pointAt);
    location.hash = `revision?${new URLSearchParams({ name })}`;
    return t("{0} is in the library.", name);
  }

  const report = rehearsal && html`<${WholeReport} report=${rehearsal.report} />`;
  const asked = entries.filter(({ question }) => question);
  // A limit that was recognised and not taken would be missed in silence, so its row is never folded away.
  const unknown = draft.left_out.filter(({ why }) => why.code === "draft_row_unknown");
  const doubted = draft.left_out.filter((row) => !unknown.includes(row));
  const unknownTitle = t("Rows of other kinds: {0}", unknown.length);
  return html`<div class="draft">
      <${Input}
        label=${t("Model")}
        name="name"
        value=${name}
        onInput=${(/** @type {{ currentTarget: HTMLInputElement }} */ event) => setName(event.currentTarget.value)}
      />
      ${asked.length > 0 && html`<h2>${t("What was not found")}</h2>`}
      <ul>
        ${asked.map(valueOf)}
      </ul>
      <h2>${t("What was read")}</h2>
      <p>${t("Compare each value with its row, and confirm or correct it. Empty a value to leave it out.")}</p>
      <ul>
        ${entries.filter(({ question }) => !question).map(valueOf)}
      </ul>
      <button onClick=${confirmText}>${t("Confirm all that OCR did not read")}</button>
    </div>
    ${doubted.length > 0 && html`<h2>${t("What was left out")}</h2>`}
    ${doubted.length > 0 && html`<${LeftOut} title=${t("What was left out")} rows=${doubted} />`}
    <${Folded} title=${unknownTitle}><${LeftOut} title=${unknownTitle} rows=${unknown} /><//>
    <${Form} button=${t("Add a value")} action=${add}>
      <${Input} label=${t("Its field")} name="path" placeholder="limits.contrast" required />
    <//>
    <h2>${t("Rehearsal")}</h2>
    <${Form} button=${t("Rehearse on the simulated bench")} action=${rehearse} />
    <div aria-live="polite">
      ${
        rehearsal &&
        html`<p><span class="badge ${rehearsal.verdict}">${t(rehearsal.verdict)}</span> ${rehearsal.report.summary}</p>
          ${rehearsal.verdict === "PASS" ? html`<${Folded} title=${t("Report")}>${report}<//>` : report}
          <${Folded} title=${t("Panel file")}><pre tabindex="0">${rehearsal.yaml}</pre><//>`
      }
    </div>
    ${
      rehearsal?.verdict === "PASS" &&
      html`<h2>${t("Approval")}</h2>
        <${Form} button=${t("Approve it into the library")} action=${approve}>
          <${Input} label=${t("Reason")} name="reason" required />
          <${Input} label=${t("Document number")} name="document" size="12" />
          <${Signature} station=${station} />
        <//>`
    }`;
}

/** @param {{ station: import("../common/types.js").Station }} props */
function NewPanel({ station }) {
  const [draft, setDraft] = useState(/** @type {Draft | undefined} */ (undefined));
  /** @type {Action} */
  async function read(values, _, data) {
    const file = /** @type {File} */ (data.get("file"));
    const body = { ...values, file: await base64(file), file_name: file.name };
    setDraft(undefined);
    setDraft(await sender(timeToReadScans)("draft", body));
  }
  return html`<${Form} button=${t("Read it")} action=${read}>
      <${FileInput} label=${t("Datasheet (PDF)")} name="file" required />
      <${Input} label=${t("Model, if asked")} name="model" size="14" />
    <//>
    ${draft && html`<${Finishing} draft=${draft} station=${station} />`}`;
}

/** @param {import("../common/types.js").Context} context */
export async function newPanelPage({ station }) {
  return html`<h1>${t("A new panel from its datasheet")}</h1>
    <p>${t("A scan takes a few seconds for each page. Nothing is kept until you approve it, so stay on this page.")}</p>
    <${NewPanel} station=${station} />`;
}

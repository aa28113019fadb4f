import { useState } from "preact/hooks";
import { base64, get } from "../common/api.js";
import { notice, simulatedMark } from "../common/badges.js";
import { DecimalHint, FileInput, Form, Input, TableHints } from "../common/form.js";
import { brief, fixed } from "../common/format.js";
import { html } from "../common/html.js";
import { Facts, Table } from "../common/table.js";
import { t, worded } from "../common/words.js";

/** @typedef {import("../common/types.js").Gauge} Gauge */
/** @typedef {Parameters<typeof Form>[0]["action"]} Action */

/** @param {{ study: Gauge }} props */
function Study({ study }) {
  const anova = study.anova.map((row) => [
    t(row.source),
    row.df,
    brief(row.ss),
    row.source === "Total" ? "" : brief(row.ms),
    fixed(row.f, 3),
    fixed(row.p, 3),
  ]);
  const components = study.components.map((c) => [
    t(c.source),
    brief(c.sigma),
    fixed(c.study_percent, 2),
    fixed(c.contribution_percent, 2),
  ]);
  const figures = [
    [t("Gauge R&R"), `${fixed(study.gauge_percent, 2)} %`],
    [t("Distinct categories"), study.distinct_categories],
    [t("Parts"), study.parts],
    [t("Appraisers"), study.appraiser_names.join(", ")],
    [t("Trials"), study.trials],
  ];
  return html`${study.simulated && html`<p>${simulatedMark()}</p>`}
    <${Facts} of=${figures} />
    ${study.guesses.length > 0 && notice(t("How it was read"), worded(study.how_read ?? study.guesses[0]))}
    <p>${t("The AIAG accepts under 10 %, and refuses over 30 %.")}</p>
    <${Table}
      caption=${t("Components")}
      headings=${[t("Source"), t("Sigma"), t("% study variation"), t("% contribution")]}
      rows=${components}
    />
    <${Table} caption=${t("ANOVA")} headings=${[t("Source"), "DF", "SS", "MS", "F", "p"]} rows=${anova} />`;
}

function GaugeForms() {
  const [study, setStudy] = useState(/** @type {Gauge | undefined} */ (undefined));
  /** @type {Action} */
  async function ofRuns(values) {
    setStudy(undefined);
    setStudy(await get("gauge", values));
  }
  /** @type {Action} */
  async function ofFile(hints, send, data) {
    const file = /** @type {File} */ (data.get("file"));
    setStudy(undefined);
    setStudy(await send("gauge", { ...hints, file: await base64(file), file_name: file.name }));
  }
  return html`<${Form} button=${t("Study these runs")} action=${ofRuns}>
      <${Input} label=${t("Lot")} name="lot" required />
      <${Input} label=${t("Key")} name="key" required defaultValue="contrast" />
      <${Input} label=${t("Sequence, if asked")} name="sequence" />
    <//>
    <${Form} button=${t("Study this file")} action=${ofFile}>
      <${FileInput} label=${t("CSV or xlsx with parts, appraisers and readings")} name="file" required />
      <${TableHints} />
      <${DecimalHint} />
    <//>
    <div aria-live="polite">${study && html`<${Study} study=${study} />`}</div>`;
}

export async function gaugePage() {
  return html`<h1>${t("Gauge R&R")}</h1>
    <p>${t("Each operator measures each panel the same number of times, and at least twice.")}</p>
    <${GaugeForms} />`;
}

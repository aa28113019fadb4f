import { useState } from "preact/hooks";
import { base64, get } from "../common/api.js";
import { simulatedMark } from "../common/badges.js";
import { filterFields } from "../common/filter.js";
import { DecimalHint, FileInput, Folded, Form, Input, SheetHints, Signature, TextArea } from "../common/form.js";
import { html } from "../common/html.js";
import { WholeReport } from "../common/report.js";
import { language, t } from "../common/words.js";

/**
 * @typedef {{ simulated: boolean, may_keep_with?: string[], report: import("../common/report.js").Report,
 *   request?: object }} Correlation `request` is what was sent, so that the very same can be kept.
 * @typedef {Parameters<typeof Form>[0]["action"]} Action
 */

/** @param {{ context: import("../common/types.js").Context }} props */
function CorrelationForms({ context }) {
  const { station } = context;
  const [found, setFound] = useState(/** @type {Correlation | undefined} */ (undefined));
  /** @type {Action} */
  async function ofFile(values, send, data) {
    const file = /** @type {File} */ (data.get("file"));
    const request = { ...values, file: await base64(file), file_name: file.name };
    setFound(undefined);
    setFound({ ...(await send("correlation", { ...request, language: language().catalogue })), request });
  }
  /** @type {Action} */
  async function ofBenches(values) {
    setFound(undefined);
    setFound(await get("correlation", { ...values, language: language().catalogue }));
  }
  /** @type {Action} */
  async function keep(signature, send) {
    const { kept_with } = await send("lot/tables", { ...found?.request, ...signature });
    return t("The table is kept with lot {0}, and is in its report.", kept_with.join(", "));
  }
  const lots = found?.may_keep_with ?? [];
  return html`<${Form} button=${t("Compare this table")} action=${ofFile}>
      <${FileInput} label=${t("The supplier's table (CSV or xlsx)")} name="file" required />
      ${filterFields(context, ["lot", "panel"])}
      <${TextArea} label=${t("Columns, if asked: one HEADING=KEY on each line")} name="columns" rows="2" cols="30" />
      <${SheetHints} />
      <${DecimalHint} />
    <//>
    <${Folded} title=${t("Compare two of our own benches or slots")}>
      <${Form} button=${t("Compare these runs")} action=${ofBenches}>
        ${filterFields(context, ["panel", "bench", "slot"])}
        <${Input} label=${t("Other bench")} name="with_bench" size="14" />
        <${Input} label=${t("Other slot")} name="with_slot" type="number" min="1" />
      <//>
    <//>
    <div aria-live="polite">
      ${found?.simulated && html`<p>${simulatedMark()}</p>`}${found && html`<${WholeReport} report=${found.report} />`}
    </div>
    ${
      station.may_operate &&
      lots.length > 0 &&
      html`<${Form} button=${t("Keep it with lot {0}", lots.join(", "))} action=${keep}
        ><${Signature} station=${station}
      /><//>`
    }`;
}

/** @param {import("../common/types.js").Context} context */
export async function correlationPage(context) {
  return html`<h1>${t("The supplier's numbers")}</h1>
    <p>${t("The supplier's outgoing inspection is held against our values of the same serials.")}</p>
    <${CorrelationForms} context=${context} />`;
}

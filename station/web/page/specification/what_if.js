import { useState } from "preact/hooks";
import { Mistake, base64 } from "../common/api.js";
import { simulatedMark } from "../common/badges.js";
import { filterFields } from "../common/filter.js";
import { FileInput, Form } from "../common/form.js";
import { html } from "../common/html.js";
import { WholeReport } from "../common/report.js";
import { language, t } from "../common/words.js";

/** @typedef {{ simulated: boolean, report: import("../common/report.js").Report }} WhatIf */

/** @param {{ context: import("../common/types.js").Context }} props */
function WhatIfForm({ context }) {
  const [found, setFound] = useState(/** @type {WhatIf | undefined} */ (undefined));
  /** @type {Parameters<typeof Form>[0]["action"]} */
  async function judge(values, send, data) {
    const file = /** @type {File} */ (data.get("file"));
    if (!file.name && !values.panel) {
      throw new Mistake(t("Choose a model of the library, or a panel file."), "panel");
    }
    const upload = file.name ? { file: await base64(file), file_name: file.name } : {};
    setFound(undefined);
    setFound(await send("rejudge", { ...values, ...upload, language: language().catalogue }));
  }
  return html`<${Form} button=${t("Judge again")} action=${judge}>
      <${FileInput} label=${t("Panel file with the new limits")} name="file" />
      ${filterFields(context, ["panel", "supplier", "lot", "bench", "slot", "from", "to"])}
    <//>
    <div aria-live="polite">
      ${found?.simulated && html`<p>${simulatedMark()}</p>`}${found && html`<${WholeReport} report=${found.report} />`}
    </div>`;
}

/** @param {import("../common/types.js").Context} context */
export async function whatIfPage(context) {
  return html`<h1>${t("What a new limit would do")}</h1>
    <p>${t("The stored values are judged again, by a file that you choose or by the library's file as it is now.")}</p>
    <${WhatIfForm} context=${context} />`;
}

// The pages of the plant's console, which only reads.
import { get } from "../common/api.js";
import { Filter } from "../common/filter.js";
import { html } from "../common/html.js";
import { WholeReport } from "../common/report.js";
import { language, t } from "../common/words.js";

export async function plantPage() {
  const { report } = await get("plant", { language: language().catalogue });
  return html`<h1>${t("The plant")}</h1>
    <${WholeReport} report=${report} />`;
}

/** @param {import("../common/types.js").Context} context */
export async function plantPanelPage(context) {
  const { serial } = context.query;
  const found = serial && (await get("plant/panel", { serial, language: language().catalogue }));
  return html`<h1>${t("Find a panel")}</h1>
    <${Filter} page="panel" context=${context} names=${["serial"]} />
    ${
      found &&
      html`<h2>${found.serial}</h2>
        <${WholeReport} report=${found.report} />`
    }`;
}

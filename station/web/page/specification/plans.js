import { get } from "../common/api.js";
import { Form, Input, Select } from "../common/form.js";
import { html } from "../common/html.js";
import { WholeReport } from "../common/report.js";
import { language, t } from "../common/words.js";

/** @param {import("../common/types.js").Context} context */
export async function plansPage({ station, query, reload }) {
  /** @type {Parameters<typeof Form>[0]["action"]} */
  async function choose({ plan, ...values }) {
    const { part, supplier } = station.parts[Number(plan)];
    history.pushState(null, "", `#plans?${new URLSearchParams({ part, supplier, ...values })}`);
    await reload();
  }
  const parts = station.parts.map(({ part, supplier }, index) => [String(index), `${part} · ${supplier}`]);
  const chosen = station.parts.findIndex(({ part, supplier }) => part === query.part && supplier === query.supplier);
  const severities = ["normal", "tightened", "reduced"].map((severity) => [severity, t(severity)]);
  const plan = query.part && (await get("plan", { ...query, language: language().catalogue }));
  return html`<h1>${t("Inspection plans")}</h1>
    ${
      parts.length === 0
        ? html`<p>${t("The library has no inspection plan.")}</p>`
        : html`<${Form} button=${t("Show its hours and its risk")} action=${choose}>
            <${Select} label=${t("Part number")} name="plan" options=${parts} chosen=${String(chosen)} />
            <${Input}
              label=${t("Size")}
              name="size"
              type="number"
              min="1"
              required
              defaultValue=${query.size ?? "1000"}
            />
            <${Select} label=${t("Inspection")} name="severity" options=${severities} chosen=${query.severity} />
          <//>`
    }
    ${plan && html`<${WholeReport} report=${plan.report} />`}`;
}

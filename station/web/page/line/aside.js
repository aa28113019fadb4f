// What is worth a look, beside what must be seen. Only this part of the line's screen may scroll.
import { badge, noticesOf } from "../common/badges.js";
import { brief, limitText, localTime } from "../common/format.js";
import { html } from "../common/html.js";
import { Table, download } from "../common/table.js";
import { keyName, language, sequenceName, t } from "../common/words.js";
import { BoxesToOpen } from "../lots/panels.js";

/** @typedef {import("../common/types.js").Slot} Slot */

/** @param {{ slot: Slot }} props */
function Notices({ slot: { retest_of, engineering_sample, revision, messages } }) {
  const again =
    retest_of &&
    t(
      "RETEST. Last time: {0}, on {1}. A lot counts only the first result.",
      t(retest_of.verdict),
      localTime(retest_of.started_at),
    );
  return html`${again && html`<p class="notice">${again}</p>`}
  ${engineering_sample && html`<p class="notice">${t("ENGINEERING SAMPLE, revision {0}.", revision ?? "")}</p>`}
  ${noticesOf("history", messages)}
  ${noticesOf(
    "deviation",
    messages.filter(({ code }) => code !== "engineering_sample"),
  )}`;
}

/** @param {{ slot: Slot }} props */
function LuminanceMap({ slot: { map, area_mm } }) {
  const [width, height] = area_mm;
  const brightest = Math.max(...map.map((point) => point.luminance));
  const tiles = map.map(({ x_mm, y_mm, luminance }) => {
    const share = brightest > 0 ? (luminance / brightest) ** 4 : 0;
    return html`<span style="left: ${(100 * x_mm) / width}%; top: ${(100 * y_mm) / height}%; --share: ${share}"
      >${luminance.toFixed(0)}</span
    >`;
  });
  return (
    map.length > 1 &&
    html`<figure>
      <figcaption>${t("White luminance (cd/m²)")}</figcaption>
      <div class="map" style="aspect-ratio: ${width / height}">${tiles}</div>
    </figure>`
  );
}

/** @param {{ slot: Slot }} props */
function Values({ slot: { measurements, hand_readings } }) {
  const failuresFirst = measurements
    .toReversed()
    .sort((a, b) => Number(b.verdict === "FAIL") - Number(a.verdict === "FAIL"));
  const values = failuresFirst.map((m) => [
    keyName(m.key, m.label_message ?? m.label),
    m.shown,
    limitText(m),
    badge(m.verdict),
  ]);
  const readings = hand_readings.map(({ pattern, luminance, cie_x, cie_y, under_range }) => [
    pattern.replace(/^\w+/, (colour) => t(colour)),
    ...(under_range ? [t("under the meter's range"), "", ""] : [brief(luminance), cie_x.toFixed(4), cie_y.toFixed(4)]),
  ]);
  return html`<${Table}
      caption=${t("Readings at the centre, newest first")}
      headings=${[t("Pattern"), "cd/m²", "x", "y"]}
      rows=${readings}
    />
    <${Table}
      caption=${t("Values")}
      headings=${[t("Measurement"), t("Value"), t("Limit"), t("Result")]}
      rows=${values}
    />`;
}

/** @param {{ slot?: Slot, lot?: import("../common/types.js").Lot }} props */
export function Aside({ slot, lot }) {
  const report = (/** @type {Slot["runs"][number]} */ run) =>
    download(
      `api/runs/${run.id}/report.pdf?language=${language().catalogue}`,
      `${t("Report")}: ${sequenceName(run.sequence)}`,
    );
  return html`<div class="aside" tabindex="0" role="group" aria-label=${t("Details")}>
    ${slot?.lot && html`<p class="needs">${t("This panel takes: {0}", slot.sequences.map(sequenceName).join(" → "))}</p>`}
    ${lot && noticesOf("alert", lot.messages)} ${slot && html`<${Notices} slot=${slot} />`}
    ${lot && slot?.state !== "running" && html`<${BoxesToOpen} lot=${lot} />`}
    ${
      slot &&
      html`<${LuminanceMap} slot=${slot} /><${Values} slot=${slot} />
        <p class="tools">${slot.runs.map(report)}</p>`
    }
  </div>`;
}

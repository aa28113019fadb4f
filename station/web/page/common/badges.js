// How verdicts, standings and warnings look, wherever they stand.
import { html } from "./html.js";
import { t, worded } from "./words.js";

/** @type {Record<string, string>} */
export const signs = { PASS: "✓", ACCEPTED: "✓", IN_GAP: "✓", FAIL: "✗", REJECTED: "✗", ERROR: "⚠", ABORTED: "■" };

/** @param {string} verdict */
export const badge = (verdict) => html`<span class="badge ${verdict}">${signs[verdict]} ${t(verdict)}</span>`;

/** @param {string} text */
export const stateBadge = (text) => html`<span class="badge state">${text}</span>`;

export const simulatedMark = () => html`<span class="badge simulated">${t("SIMULATED")}</span>`;

/** Green means that the lot can go on with no second look. @param {import("./types.js").LotSummary} lot */
export function lotBadge({ decision, disposition, alert_count, deviation_count }) {
  if (disposition === "cancelled") {
    return stateBadge(t("CANCELLED"));
  }
  const counts = [
    alert_count > 0 && t("Alerts: {0}", alert_count),
    deviation_count > 0 && t("Deviations: {0}", deviation_count),
  ].filter(Boolean);
  const isDoubtful = decision === "ACCEPTED" && counts.length > 0;
  return [
    isDoubtful ? html`<span class="badge ERROR">⚠ ${t(decision)}</span>` : badge(decision),
    disposition !== "inspecting" && stateBadge(t(disposition)),
    html`<small>${counts.join(" · ")}</small>`,
  ];
}

/** It stands beside every PASS. @param {number | null} count */
export const notJudged = (count) => html`<small class="not-judged">${t("Limits not judged: {0}", count ?? 0)}</small>`;

/** @param {string} basis */
export const basisName = (basis) =>
  ({ credited: t("Credited warm-up"), shortened: t("Shortened warm-up"), predicted: t("Early pass") })[basis] ??
  t("Full warm-up");

/** It stands beside every verdict that does not rest on a full warm-up. @param {string | null} basis */
export const basisMark = (basis) => basis !== null && basis !== "full" && stateBadge(basisName(basis));

/** @param {{ grade: string | null, bins: Record<string, string> }} ranked */
export const rankMarks = ({ grade, bins }) => [
  grade && html`<span class="badge rank">${t("Grade {0}", grade)}</span>`,
  Object.entries(bins).map(([set, bin]) => html`<span class="badge rank">${set} ${bin}</span>`),
];

/** @param {import("./types.js").RunSummary} run */
export function runBadge(run) {
  return [
    run.purpose === "trial" && stateBadge(t("TRIAL")),
    run.running ? stateBadge(t("Being tested")) : badge(run.verdict),
    rankMarks(run),
    !run.running && basisMark(run.basis),
    run.simulated && simulatedMark(),
    run.verdict === "PASS" && notJudged(run.limits_not_judged),
  ];
}

/** @param {string} standing */
export const standingName = (standing) => (standing === "without_result" ? t("no result") : t(standing));

/** @param {string} standing */
export function standingBadge(standing) {
  const look = { good: "PASS", failed: "FAIL", untested: "" }[standing] ?? "ERROR";
  return html`<span class="badge ${look}">${signs[look]} ${standingName(standing)}</span>`;
}

/** @param {string} place */
export const placeName = (place) => t(place.replace("_", " "));

/** @param {{ place: string | null, take_back: boolean }} panel */
export const placeOf = ({ place, take_back }) => [
  place && placeName(place),
  " ",
  take_back && html`<span class="badge FAIL">${t("take it back")}</span>`,
];

/** @param {string} kind @param {import("./html.js").Content} text */
export const notice = (kind, text) => html`<p class="notice">${kind}: ${text}</p>`;

/** @param {"alert" | "deviation" | "history"} kind @param {import("./types.js").Message[]} messages */
export function noticesOf(kind, messages) {
  const name = { alert: t("Alert"), deviation: t("Deviation"), history: t("History") }[kind];
  return messages.filter((message) => message.kind === kind).map((message) => notice(name, worded(message)));
}

/** @param {import("./types.js").Message[]} messages */
export function causeIn(messages) {
  const error = messages.find(({ kind }) => kind === "error");
  return error && html`<p class="cause" tabindex="0">${worded(error)}</p>`;
}

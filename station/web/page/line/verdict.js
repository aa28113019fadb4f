import { basisMark, causeIn, notJudged, rankMarks, signs } from "../common/badges.js";
import { limitText } from "../common/format.js";
import { html } from "../common/html.js";
import { keyName, t, worded } from "../common/words.js";

/** @typedef {import("../common/types.js").Slot} Slot */
/** @typedef {import("../common/types.js").Lot} Lot */

const mostFailuresShown = 4;

/** @param {Slot} slot @param {Lot} [lot] */
function adviceOnPass(slot, lot) {
  if (slot.standing === "suspect") {
    return t("Keep it apart: it is suspect. Ask the quality engineer.");
  }
  if (slot.standing === "without_result") {
    return t("Keep it apart: another of its tests gave no result, and must be made again.");
  }
  if (slot.keep_apart) {
    return t("Keep it apart: it has failed or was scrapped before. Ask the quality engineer.");
  }
  const isOfWholeLot = lot && slot.lot === lot.lot && !lot.sort;
  if (isOfWholeLot && lot.decision === "REJECTED") {
    return t("Keep it with its lot, which is rejected.");
  }
  if (isOfWholeLot && lot.disposition === "held") {
    return t("Keep it with its lot, which is on hold.");
  }
  return t("Put it with the good panels.");
}

/** @param {Slot} slot */
function adviceOnProof({ verdict, purpose }) {
  if (verdict !== "PASS") {
    return t("The bench is not proved. Put right what is named, and try again.");
  }
  if (purpose === "golden_reference") {
    return t("This run is now the reference for that golden panel.");
  }
  return purpose === "golden_check" ? t("The station agrees with its golden panel.") : t("The bench is commissioned.");
}

/** @param {Slot} slot @param {Lot} [lot] */
function adviceOn(slot, lot) {
  if (slot.purpose === "trial") {
    return t("This was an engineering trial. The panel has not been inspected.");
  }
  if (slot.purpose !== "inspection") {
    return adviceOnProof(slot);
  }
  switch (slot.verdict) {
    case "PASS":
      return adviceOnPass(slot, lot);
    case "FAIL":
      return t("Set it aside as defective.");
    case "ERROR":
      return t(
        "The station could not tell. The panel is not to blame. Check what is named below and scan it again. If that fails, call the test engineer.",
      );
    default:
      return t("There is no result. Scan it again when you are ready.");
  }
}

/** @param {{ slot: Slot }} props */
function Failures({ slot }) {
  const failed = slot.measurements.filter(({ verdict }) => verdict === "FAIL");
  const row = (/** @type {import("../common/types.js").Measurement} */ m) =>
    html`<tr>
      <th scope="row">${keyName(m.key, m.label_message ?? m.label)}</th>
      <td>${m.shown}</td>
      <td>${limitText(m)}</td>
    </tr>`;
  return (
    failed.length > 0 &&
    html`<table class="failures" aria-label=${t("Failed")}>
        <tbody>
          ${failed.slice(0, mostFailuresShown).map(row)}
        </tbody>
      </table>
      ${failed.length > mostFailuresShown && html`<small>${t("and {0} more", failed.length - mostFailuresShown)}</small>`}`
  );
}

/** @param {{ slot: Slot, lot?: Lot }} props */
export function Verdict({ slot, lot }) {
  const verdict = slot.verdict ?? "";
  const isTrial = slot.purpose === "trial";
  const hasRanks = slot.grade !== null || Object.keys(slot.bins).length > 0;
  return html`<p class="verdict ${verdict} ${slot.keep_apart || isTrial ? "apart" : ""}">
      ${signs[verdict]} ${isTrial && `${t("TRIAL")} `}${t(verdict)}
    </p>
    ${hasRanks && html`<p class="ranks">${rankMarks(slot)}</p>`}
    <p class="advice">
      ${adviceOn(slot, lot)} ${basisMark(slot.basis)}${verdict === "PASS" && notJudged(slot.limits_not_judged)}
    </p>
    <${Failures} slot=${slot} />
    ${causeIn(slot.messages)}
    ${slot.after_error && html`<p class="notice" role="alert">${worded(slot.after_error)}</p>`}`;
}

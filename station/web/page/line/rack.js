import { signs } from "../common/badges.js";
import { clock } from "../common/format.js";
import { html } from "../common/html.js";
import { t } from "../common/words.js";
import { isLeftUntested, powerOf } from "./stage.js";

/** @typedef {import("../common/types.js").Slot} Slot */

/** Returns what a tile says, and how it looks. @param {Slot | undefined} slot @param {boolean} isRefused */
function gistOf(slot, isRefused) {
  if (!slot || slot.lost) {
    return ["", ""];
  }
  if (slot.state === "running") {
    return slot.question && !slot.by_hand
      ? [`? ${t("Needs you")}`, "asks"]
      : [slot.by_hand ? t("By hand") : clock(slot.left_seconds), ""];
  }
  if (isRefused || slot.turned_away || isLeftUntested(slot)) {
    return [`■ ${t("Not tested")}`, "asks"];
  }
  if (!slot.verdict) {
    return [t("Ready"), ""];
  }
  return [
    `${signs[slot.verdict]} ${t(slot.verdict)}`,
    (slot.keep_apart || slot.after_error) && slot.verdict === "PASS" ? "asks" : slot.verdict,
  ];
}

/**
 * Every slot at a glance.
 * @param {{ count: number, slots: Record<number, Slot>, shown: number, armed: number, choose: (number: number) => void,
 *   notTested: (number: number) => import("./starting.js").NotTested | undefined }} props
 */
export function Rack({ count, slots, shown, armed, choose, notTested }) {
  const tile = (/** @type {number} */ number) => {
    const slot = slots[number];
    const isRefused = notTested(number)?.whileBusy === false && slot?.state !== "running";
    const [gist, look] = gistOf(slot, isRefused);
    const serial = slot?.serial ?? (slot && isLeftUntested(slot) ? slot.left_behind?.serial : "");
    const isOff = powerOf(slot) === "safe";
    return html`<button
      class=${look}
      aria-pressed=${number === armed}
      aria-current=${number === shown}
      onClick=${() => choose(number)}
    >
      <span><b>${number}</b><b>${gist}</b></span>
      <span>
        <small class="serial">${!isRefused && serial?.slice(-6)}</small>
        <small class=${isOff ? "off" : "on"}>${isOff ? `○ ${t("Off")}` : `↯ ${t("Do not unplug")}`}</small>
      </span>
    </button>`;
  };
  return html`<div class="rack">${Array.from({ length: count }, (_, index) => tile(index + 1))}</div>`;
}

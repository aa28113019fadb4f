import { fill, h } from "./dom.js";
import { notJudged, signs } from "./parts.js";
import { clock, isUntested } from "./slot.js";
import { t } from "./words.js";

/** @param {import("./types.js").Slot} slot */
function summary(slot) {
  if (slot.state === "running") {
    return slot.question ? `? ${t("Needs you")}` : clock(slot.left_seconds);
  }
  if (isUntested(slot)) {
    return `■ ${t("Not tested")}`;
  }
  return slot.verdict ? `${signs[slot.verdict]} ${t(slot.verdict)}` : t("Ready");
}

/** Every slot at a glance, and which of them the operator has chosen. */
export class Rack {
  /** @type {number | undefined} */
  chosen;

  /** @param {number} count @param {(number: number) => void} choose */
  constructor(count, choose) {
    this.tiles = Array.from({ length: count }, (_, i) => h("button", { onclick: () => choose(i + 1) }));
    this.element = h("div", { class: "rack", hidden: count === 1 }, this.tiles);
    this.choose(undefined);
  }

  /** A bench of one slot needs no choosing. @param {number | undefined} number */
  choose(number) {
    this.chosen = this.tiles.length === 1 ? 1 : number;
    this.tiles.forEach((tile, i) => tile.setAttribute("aria-pressed", String(i + 1 === number)));
  }

  lose() {
    this.tiles.forEach((tile, i) => {
      tile.className = "";
      fill(tile, h("b", {}, i + 1), h("span", {}, `⚠ ${t("Do not unplug")}`));
    });
  }

  /** @param {import("./types.js").Slot} slot */
  show(slot) {
    const tile = this.tiles[slot.slot - 1];
    const safe = (slot.safe_to_unplug && slot.state !== "securing") || slot.question?.power_is_off;
    tile.className =
      slot.question || isUntested(slot) || (slot.keep_apart && slot.verdict === "PASS") ? "asks" : (slot.verdict ?? "");
    fill(
      tile,
      h("b", {}, slot.slot),
      h("b", {}, summary(slot)),
      h("small", {}, (slot.serial ?? (isUntested(slot) ? slot.left_behind?.serial : ""))?.slice(-10)),
      slot.verdict === "PASS" && notJudged(slot.limits_not_judged),
      h("span", { class: safe ? "off" : "on" }, safe ? `○ ${t("Off")}` : `↯ ${t("Do not unplug")}`),
    );
  }
}

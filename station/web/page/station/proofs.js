// What proves the bench: how each proof stands, and the form that runs one.
import { useEffect, useState } from "preact/hooks";
import { get } from "../common/api.js";
import { Form, Input, Select, Signature, TextArea } from "../common/form.js";
import { html } from "../common/html.js";
import { Table, link } from "../common/table.js";
import { t, worded } from "../common/words.js";

/**
 * @typedef {{ proof: string, slot: number | null, required: boolean, state: string, run: string | null,
 *   message: import("../common/types.js").Message }} Proof
 * @typedef {import("../common/types.js").Slot} Slot
 */

/** Loads the proofs again whenever a slot has news, and each minute, since one can run out by itself.
 * @param {Record<number, Slot>} slots */
export function useProofs(slots) {
  const [proofs, setProofs] = useState(/** @type {Proof[]} */ ([]));
  const news = Object.values(slots).map(({ job, state }) => `${job} ${state}`);
  useEffect(() => {
    const load = () =>
      get("bench").then(
        (bench) => setProofs(bench.proofs),
        () => {},
      );
    load();
    const timer = setInterval(load, 60_000);
    return () => clearInterval(timer);
  }, [news.join()]);
  return proofs;
}

/** @param {string} proof */
const proofName = (proof) =>
  ({ commissioning: t("Commissioning"), calibration: t("Calibration") })[proof] ?? t("Golden check");

/** @param {Proof} proof */
function stateOf({ state, required }) {
  if (state === "valid") {
    return html`<span class="badge PASS">✓ ${t("Valid")}</span>`;
  }
  if (state === "ending_soon") {
    return html`<span class="badge ERROR">⚠ ${t("Due soon")}</span>`;
  }
  return html`<span class="badge ${required ? "FAIL" : "state"}"
    >${required ? `✗ ${t("Locks the bench")}` : t("Not valid")}</span
  >`;
}

/** @param {{ proofs: Proof[], hasSlots: boolean }} props */
export function Proofs({ proofs, hasSlots }) {
  const rows = proofs.map((each) => [
    [proofName(each.proof), hasSlots && each.slot && html`<div><small>${t("Slot {0}", each.slot)}</small></div>`],
    each.required ? t("Required") : t("Not required"),
    stateOf(each),
    [worded(each.message), " ", each.run && link("run", { id: each.run }, t("Its run"))],
  ]);
  const headings = [t("Proof"), t("By the bench file"), t("Status"), t("Why")];
  return html`<${Table} caption=${t("May the bench judge panels?")} headings=${headings} rows=${rows} />`;
}

/** The one thing that an operator must know of the proofs, in a few words. @param {{ proofs: Proof[], slot: number }} props */
export function LockNotice({ proofs, slot }) {
  const relevant = proofs.filter((each) => each.required && (each.slot === null || each.slot === slot));
  const locking = relevant.find(({ state }) => state === "invalid");
  const shown = locking ?? relevant.find(({ state }) => state === "ending_soon");
  const headline = locking ? t("The bench is locked.") : t("The bench will soon be locked.");
  return shown && html`<p class="notice lock">${link("bench", {}, headline)} ${worded(shown.message)}</p>`;
}

/** @param {{ station: import("../common/types.js").Station, slots: Record<number, Slot>, update: (slot: Slot) => void }} props */
export function ProofForm({ station, slots, update }) {
  const [purpose, setPurpose] = useState("");
  /** @type {Parameters<typeof Form>[0]["action"]} */
  async function prove({ slot = "1", ...values }, send) {
    update(await send(`slots/${slot}/prove`, { ...values, job: slots[Number(slot)]?.job }));
    setPurpose("");
    return t("The panel is being switched on.");
  }
  const purposes = [
    ["", t("Choose…")],
    ["golden_check", t("Golden check")],
    ["golden_reference", t("New golden reference")],
    ["commissioning", t("Commissioning")],
  ];
  const onChange = (/** @type {{ currentTarget: HTMLSelectElement }} */ event) => setPurpose(event.currentTarget.value);
  return html`<h2>${t("Prove the bench")}</h2>
    <p>
      ${t("Plug in a panel that is known to be sound. Each of these takes its full warm-up, and counts for no lot.")}
    </p>
    <${Form} button=${t("Start the proof")} action=${prove}>
      <${Select} label=${t("Proof")} name="purpose" required options=${purposes} onChange=${onChange} />
      <${ModelChoice} station=${station} />
      <${SlotChoice} station=${station} />
      <${Input} label=${t("Serial")} name="scan" required size="24" />
      ${
        purpose === "commissioning" &&
        html`<${TextArea} label=${t("Its known values, one on each line")} name="known" rows="3" /><small
            >${t("For example:")} <code>white_luminance=312</code></small
          >`
      }
      <${Signature} station=${station} />
    <//>`;
}

/** @param {{ station: import("../common/types.js").Station }} props */
export function ModelChoice({ station }) {
  const options = [["", t("Choose…")], ...station.panels.map(({ name }) => name)];
  return html`<${Select} label=${t("Model")} name="panel" required options=${options} />`;
}

/** @param {{ station: import("../common/types.js").Station }} props */
export function SlotChoice({ station }) {
  const numbers = Array.from({ length: station.slots }, (_, index) => String(index + 1));
  return (
    station.slots > 1 &&
    html`<${Select} label=${t("Slot")} name="slot" required options=${[["", t("Choose…")], ...numbers]} />`
  );
}

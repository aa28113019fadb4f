import { useEffect, useState } from "preact/hooks";
import { Mistake, get, post } from "../common/api.js";
import { simulatedMark } from "../common/badges.js";
import { useSlots } from "../common/events.js";
import { Folded, Form, Input, Select, Signature } from "../common/form.js";
import { localTime } from "../common/format.js";
import { html } from "../common/html.js";
import { Table } from "../common/table.js";
import { sequenceName, t, worded } from "../common/words.js";
import { Stage } from "../line/stage.js";
import { ModelChoice, ProofForm, Proofs, SlotChoice, useProofs } from "./proofs.js";

/**
 * @typedef {{ name: string, slot: number | null, role: string, driver: string, at: string, calibration_due: string | null,
 *   overdue: boolean, checked_at: string | null, status: string | null, identity: string | null,
 *   problem: import("../common/types.js").Message | null }} Instrument
 * @typedef {import("../common/types.js").Context} Context
 */

/** @param {Instrument} instrument */
function stateOf({ status, problem, checked_at }) {
  if (!status || !checked_at) {
    return t("Not checked");
  }
  return html`<span class="badge ${problem ? "ERROR" : "PASS"}"
      >${problem ? `⚠ ${t("Problem")}` : `✓ ${t("It answers")}`}</span
    >
    ${problem && html`<div>${worded(problem)}</div>`}
    <div><small>${localTime(checked_at)}</small></div>`;
}

/** @param {{ instruments: Instrument[], hasSlots: boolean }} props */
function Instruments({ instruments, hasSlots }) {
  const rows = instruments.map((each) => [
    html`<code>${each.name}</code
      >${hasSlots && html`<div><small>${each.slot ? t("Slot {0}", each.slot) : t("Shared")}</small></div>`}`,
    t(each.role),
    stateOf(each),
    each.overdue
      ? html`<span class="badge FAIL">${each.calibration_due} ${t("overdue")}</span>`
      : (each.calibration_due ?? t("not stated")),
    html`<code>${each.identity}</code>
      <div>
        <small><code>${each.driver} · ${each.at}</code></small>
      </div>`,
  ]);
  const headings = [t("Instrument"), t("Kind"), t("Status"), t("Calibration due"), t("What it is")];
  return html`<${Table} caption=${t("Instruments")} headings=${headings} rows=${rows} />`;
}

/** @param {{ context: Context, first: Instrument[] }} props */
function Bench({ context: { station, reload }, first }) {
  const { slots, update } = useSlots();
  const [instruments, setInstruments] = useState(first);
  const proofs = useProofs(slots);
  const all = Object.values(slots);
  useEffect(() => {
    get("bench").then(
      (bench) => setInstruments(bench.instruments),
      () => {},
    );
  }, [all.map(({ checked_at }) => checked_at).join()]);

  async function check() {
    const free = all.filter(({ state }) => state === "idle" || state === "done");
    if (free.length === 0) {
      throw new Mistake(t("Each slot is busy. Check when a test has ended."));
    }
    for (const { slot } of free) {
      update(await post(`slots/${slot}/check`));
    }
    return t("The instruments of the free slots are being checked.");
  }

  /** @type {Parameters<typeof Form>[0]["action"]} */
  async function light({ slot = "1", ...values }, send) {
    update(await send(`slots/${slot}/by-hand`, { ...values, job: slots[Number(slot)]?.job }));
    return t("The panel is being switched on.");
  }

  /** @type {Parameters<typeof Form>[0]["action"]} */
  async function tryOut({ slot = "1", ...values }, send) {
    update(await send(`slots/${slot}/trial`, { ...values, job: slots[Number(slot)]?.job }));
    return t("The panel is being switched on.");
  }

  const stagesOf = (/** @type {(slot: import("../common/types.js").Slot) => boolean} */ isWanted) =>
    all
      .filter(isWanted)
      .map(
        (slot) =>
          html`<${Stage}
            key=${slot.slot}
            number=${slot.slot}
            slot=${slot}
            station=${station}
            update=${update}
            reload=${reload}
          />`,
      );
  return html`<${Proofs} proofs=${proofs} hasSlots=${station.slots > 1} />
    ${station.may_operate && html`<${ProofForm} station=${station} slots=${slots} update=${update} />`}
    ${
      station.may_operate &&
      html`<${Folded} title=${t("Engineering trial")}>
        <p>${t("A trial runs the library's files as they are now, approved or not. It counts for nothing.")}</p>
        <${Form} button=${t("Start the trial")} action=${tryOut}>
          <${ModelChoice} station=${station} />
          <${Select}
            label=${t("Sequence")}
            name="sequence"
            options=${station.sequences.map((name) => [name, sequenceName(name)])}
          />
          <${SlotChoice} station=${station} />
          <${Input} label=${t("Serial")} name="scan" required size="24" />
          <${Signature} station=${station} />
        <//>
      <//>`
    }
    <div>${stagesOf(({ purpose }) => purpose !== "inspection")}</div>
    ${
      station.may_operate &&
      html`<h2>${t("By hand")}</h2>
        <p>
          ${t("Plug a panel in, and choose its model with care: the station gives it that model's voltages. Nothing is judged or stored.")}
        </p>
        <${Form} button=${t("Light the panel")} action=${light}>
          <${ModelChoice} station=${station} />
          <${SlotChoice} station=${station} />
          <${Signature} station=${station} />
        <//>`
    }
    <div>${stagesOf(({ by_hand }) => by_hand)}</div>
    ${station.may_operate && html`<${Form} button=${t("Check the instruments")} action=${check} />`}
    <${Instruments} instruments=${instruments} hasSlots=${station.slots > 1} />`;
}

/** @param {Context} context */
export async function benchPage(context) {
  const { bench, instruments } = await get("bench");
  return html`<h1>${t("Bench")} ${bench} ${context.station.simulated && simulatedMark()}</h1>
    <${Bench} context=${context} first=${instruments} />`;
}

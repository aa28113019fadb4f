// One slot, as large as the screen allows: its power, and below that the one thing that matters now.
import { useRef } from "preact/hooks";
import { askFirst, tell, useAction, useSettled } from "../common/action.js";
import { Refused, explain, post } from "../common/api.js";
import { causeIn } from "../common/badges.js";
import { clock } from "../common/format.js";
import { html } from "../common/html.js";
import { keyName, sequenceName, t, worded } from "../common/words.js";
import { Aside } from "./aside.js";
import { Question } from "./question.js";
import { reasonOf } from "./starting.js";
import { Verdict } from "./verdict.js";

/** @typedef {import("../common/types.js").Slot} Slot */

/** Whether the station was restarted over a panel that has no result. @param {Slot} slot */
export const isLeftUntested = (slot) => ["ABORTED", "ERROR"].includes(slot.left_behind?.verdict ?? "");

/** @param {Slot | undefined} slot @returns {"lost" | "live" | "safe" | "unconfirmed"} */
export function powerOf(slot) {
  if (!slot || slot.lost) {
    return "lost";
  }
  if (slot.state === "running" || slot.state === "securing") {
    return slot.question?.power_is_off ? "safe" : "live";
  }
  return slot.safe_to_unplug ? "safe" : "unconfirmed";
}

/** @param {Slot} slot */
export const abort = (slot) =>
  post(`slots/${slot.slot}/abort`, { job: slot.job }).catch((error) =>
    tell(
      error instanceof Refused ? explain(error) : t("The station does not answer, so the test may still be running."),
      "problem",
    ),
  );

/** @param {{ slot?: Slot, mayStop: boolean }} props */
function Power({ slot, mayStop }) {
  const { busy, run } = useAction();
  const power = powerOf(slot);
  const text = {
    lost: `⚠ ${t("No connection to the station. Do not unplug.")}`,
    live: `↯ ${t("Power may be on. Do not unplug.")}`,
    safe: `○ ${t("Power is off. Safe to unplug.")}`,
    unconfirmed: `⚠ ${t("Power-off is NOT confirmed. Do not unplug. Switch the supply off by hand.")}`,
  }[power];
  const stop = async () => {
    if (
      slot &&
      (slot.by_hand ||
        (await askFirst(t("Stop the test of {0}? It will have no result.", slot.serial ?? ""), t("Yes, abort it"))))
    ) {
      await abort(slot);
    }
  };
  const secure = () => post(`slots/${slot?.slot}/power-off`).catch((error) => tell(explain(error), "problem"));
  return html`<div class="power">
    <p class="safety ${power}" role="status">${text}</p>
    ${
      mayStop &&
      (power === "unconfirmed"
        ? html`<button class="danger" disabled=${busy} onClick=${() => run(secure)}>
            ${t("Try the power-off again")}
          </button>`
        : html`<button class="danger" disabled=${busy || slot?.state !== "running"} onClick=${() => run(stop)}>
            ${t("Abort (Esc twice)")}
          </button>`)
    }
  </div>`;
}

/** @param {{ slot: Slot }} props */
function Progress({ slot }) {
  const { aborting, waiting, step, step_message, elapsed_seconds, left_seconds, instruction, outlook } = slot;
  const doing = waiting ? t("Waiting for the meter") : keyName(step ?? "setting up", step_message ?? undefined);
  return html`<p class="step">${aborting ? t("Stopping…") : doing}<span>${t("{0} left", clock(left_seconds))}</span></p>
    <progress value=${elapsed_seconds / (elapsed_seconds + left_seconds || 1)} aria-label=${t("Progress")} />
    ${outlook && html`<p class="outlook">${worded(outlook)}</p>`}
    ${instruction && html`<div class="prompt"><h3>${worded(slot.instruction_message ?? instruction)}</h3></div>`}`;
}

/** @param {{ why: import("./starting.js").NotTested }} props */
export const NotTestedVerdict = ({ why }) =>
  html`<p class="verdict NOT-TESTED">■ ${t("NOT TESTED")}</p>
    <p class="advice" role="alert">${reasonOf(why)}</p>`;

/** @param {{ slot: Slot }} props */
function Idle({ slot }) {
  if (slot.state === "securing") {
    return html`<p class="step">${t("Switching everything off…")}</p>`;
  }
  const behind = slot.left_behind;
  return html`<p class="step">${t("Ready")}</p>
    ${
      behind &&
      isLeftUntested(slot) &&
      html`<p class="notice">
        ${t("NOT TESTED: {0} was in this slot before the restart, and has no result. If it is still here, scan it again.", behind.serial)}
      </p>`
    }
    ${
      behind?.verdict === "FAIL" &&
      html`<p class="notice">${t("Before the restart, this slot had {0}: {1}.", behind.serial, t(behind.verdict))}</p>`
    }
    ${causeIn(slot.messages)}`;
}

/** Between an answer and the next question, the last one stays for a moment, so that nothing jumps. @param {Slot} [slot] */
function useQuestion(slot) {
  const last = useRef({ job: 0, question: /** @type {Slot["question"] | undefined} */ (null) });
  const question = slot?.question ?? slot?.next_question;
  const isOver = useSettled(question?.id, 1500);
  if (question || slot?.state !== "running" || slot.job !== last.current.job || isOver) {
    last.current = { job: slot?.job ?? 0, question };
  }
  return last.current.question;
}

/**
 * @param {{ number: number, slot?: Slot, station: import("../common/types.js").Station, lot?: import("../common/types.js").Lot,
 *   update: (slot: Slot) => void, reload: () => Promise<void>, hidden?: boolean, scans?: number, isStarting?: boolean,
 *   notTested?: import("./starting.js").NotTested }} props `scans` changes with each scan.
 */
export function Stage({ number, slot, station, lot, update, reload, hidden, scans, isStarting, notTested }) {
  const question = useQuestion(slot);
  const isCleared = slot?.state !== "running" && (isStarting || notTested);

  function now() {
    if (isCleared) {
      return isStarting ? html`<p class="step">${t("Starting…")}</p>` : html`<${NotTestedVerdict} why=${notTested} />`;
    }
    if (slot && question && station.may_operate) {
      return html`<${Question}
        key=${slot.job}
        slot=${slot}
        question=${question}
        update=${update}
        reload=${reload}
        slots=${station.slots}
        attention=${`${hidden} ${scans}`}
      />`;
    }
    if (!slot || slot.lost) {
      return null;
    }
    if (slot.state === "running") {
      return html`<${Progress} slot=${slot} />
        ${question && station.has_accounts && html`<p class="notice">${t("A question is waiting. Scan your badge.")}</p>`}`;
    }
    if (slot.turned_away && slot.state !== "securing") {
      return html`<p class="verdict NOT-TESTED">■ ${t("NOT TESTED")}</p>
        <p class="advice" role="alert">${worded(slot.messages[0])}</p>`;
    }
    return slot.verdict && slot.state !== "securing"
      ? html`<${Verdict} slot=${slot} lot=${lot} />`
      : html`<${Idle} slot=${slot} />`;
  }

  const panel = slot && !isCleared ? slot : undefined;
  const part = panel?.part_number && `${panel.part_number} ${panel.revision ?? ""}`;
  const takesAll = question?.form.type === "defects" && station.may_operate;
  return html`<section class="stage" hidden=${hidden}>
    <h2>
      ${[t("Slot {0}", number), panel?.serial].filter(Boolean).join(" · ")}
      <small
        >${[panel?.panel, part, panel?.sequence && sequenceName(panel.sequence)].filter(Boolean).join(" · ")}</small
      >
    </h2>
    <${Power} slot=${slot} mayStop=${station.may_stop} />
    <p class="unseen" role="status">${panel?.verdict && t(panel.verdict)}</p>
    <div class="now">${now()}</div>
    ${!takesAll && html`<${Aside} slot=${panel?.lost ? undefined : panel} lot=${lot} />`}
  </section>`;
}

// What the operator chooses before they scan, and the lot that they have chosen.
import { useEffect, useState } from "preact/hooks";
import { get } from "../common/api.js";
import { lotBadge } from "../common/badges.js";
import { Input, Select } from "../common/form.js";
import { html } from "../common/html.js";
import { useChoice } from "../common/remembered.js";
import { link } from "../common/table.js";
import { sequenceName, t } from "../common/words.js";
import { reason } from "./starting.js";

/** @typedef {import("../common/types.js").Station} Station */
/** @typedef {import("../common/types.js").Lot} Lot */
/** @typedef {import("../common/types.js").LotSummary} LotSummary */
/** @typedef {ReturnType<typeof useSetUp>} SetUp */

/** The page chooses no lot for the operator. Only where there is none to choose does it begin with "No lot".
 * @param {Station} station @param {LotSummary[]} lots */
export function useSetUp(station, lots) {
  const usable = lots.filter((lot) => lot.simulated === station.simulated && lot.disposition !== "cancelled");
  const [chosenLot, setLot] = useChoice("lot");
  const [chosenPanel, setPanel] = useChoice("panel");
  const [chosenSequence, setSequence] = useChoice("sequence");
  const [operator, setOperator] = useChoice("operator");
  const lot = chosenLot ?? (usable.length === 0 ? "" : null);
  const panel = chosenPanel ?? station.panels[0].name;
  const sequence = chosenSequence ?? "incoming";
  const lacksName = !station.account && !operator?.trim();

  /** The part of a start request that these choices make. It throws if one is missing. */
  function request() {
    if (lacksName) {
      throw reason("First type your name, and then scan the panel again.");
    }
    if (lot === null) {
      throw reason("First choose the lot, and then scan the panel again.");
    }
    return { operator, ...(lot ? { lot } : { panel, sequence }) };
  }

  const isComplete = !lacksName && lot !== null;
  return { usable, lot, panel, sequence, operator, isComplete, request, setLot, setPanel, setSequence, setOperator };
}

/** Loads the chosen lot, and again whenever `news` changes. @param {string | null} name @param {string} news */
export function useLot(name, news) {
  const [lot, setLot] = useState(/** @type {Lot | undefined} */ (undefined));
  useEffect(() => {
    let isWanted = true;
    if (name) {
      get("lot", { name }).then(
        (loaded) => isWanted && setLot(loaded),
        () => {},
      );
    }
    return () => {
      isWanted = false;
    };
  }, [name, news]);
  return lot?.lot.toLowerCase() === name?.toLowerCase() ? lot : undefined;
}

/** @param {(value: string) => void} set */
export const into = (set) => (/** @type {{ currentTarget: HTMLInputElement }} */ event) =>
  set(event.currentTarget.value);

/** @param {{ station: Station, setUp: SetUp, done: () => void }} props */
export function SetUpFields({ station, setUp, done }) {
  const { usable, lot, panel, sequence, operator } = setUp;
  const offered = usable.map((each) => [
    each.lot,
    [each.lot, each.panel, each.decision !== "OPEN" && t(each.decision)].filter(Boolean).join(" · "),
  ]);
  // A lot that has been cancelled, or is too old for the list, stays chosen. The station then says what is wrong.
  const isUnlisted = lot && !usable.some((each) => each.lot === lot);
  const lots = [
    ...(lot === null ? [["?", t("Choose…")]] : []),
    ...(isUnlisted ? [lot] : []),
    ...offered,
    ["", t("No lot")],
  ];
  const onSubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    done();
  };
  return html`<form class="fields set-up" onSubmit=${onSubmit}>
    ${
      station.may_operate &&
      !station.account &&
      html`<${Input}
        label=${t("Operator")}
        name="operator"
        size="10"
        value=${operator ?? ""}
        onInput=${into(setUp.setOperator)}
      />`
    }
    <${Select} label=${t("Lot")} name="lot" options=${lots} value=${lot ?? "?"} onChange=${into(setUp.setLot)} />
    ${
      station.may_operate &&
      lot === "" &&
      html`<${Select}
          label=${t("Model")}
          name="panel"
          options=${station.panels.map(({ name }) => name)}
          value=${panel}
          onChange=${into(setUp.setPanel)}
        />
        <${Select}
          label=${t("Sequence")}
          name="sequence"
          options=${station.sequences.map((name) => [name, sequenceName(name)])}
          value=${sequence}
          onChange=${into(setUp.setSequence)}
        />`
    }
    <button>${t("Done")}</button>
  </form>`;
}

/** One line says what the folded fields hold, and how the lot stands. @param {{ station: Station, setUp: SetUp, lot?: Lot }} props */
export function SetUpSummary({ station, setUp, lot }) {
  const name = !station.account && setUp.operator && html`<span class="detail">${setUp.operator}</span>`;
  if (!lot) {
    const what = setUp.lot === "" ? [t("No lot"), setUp.panel, sequenceName(setUp.sequence)].join(" · ") : setUp.lot;
    return html`<p class="summary"><span>${what ?? t("Choose the lot, or scan its label.")}</span>${name}</p>`;
  }
  const { sort, left, classes, disposition } = lot;
  const progress = sort
    ? t("{0} passed, {1} failed, {2} left to test", sort.passed, sort.failed, sort.left)
    : left > 0 && disposition !== "cancelled" && t("{0} left to test", left);
  const counts = classes.map((each) =>
    t("{0}: {1} defective, rejects on {2}", t(each.class), each.defective, each.reject),
  );
  const samples = lot.samples.map((each) => `${sequenceName(each.sequence)}: ${each.tested} / ${each.sample_size}`);
  return html`<p class="summary">
    ${link("lot", { name: lot.lot }, `${t("Lot")} ${lot.lot}`)}<span>${lotBadge(lot)}</span><b>${progress}</b>
    <span class="detail">${[lot.panel, ...counts, ...samples].join(" · ")}</span>${name}
  </p>`;
}

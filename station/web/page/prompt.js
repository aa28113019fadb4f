import { h } from "./dom.js";
import { t } from "./words.js";

/** @param {import("./types.js").Question} question */
function wording({ text, topic, pattern }) {
  if (topic !== "defects") {
    return t(text);
  }
  const complaint = text.startsWith("That was not") ? `${t("That was not recorded.")} ` : "";
  return complaint + t("Look at the panel on {0}. Is there a defect?", t(pattern ?? ""));
}

/**
 * A tap on the outline gives the place of a defect, as an alternative to typing it.
 * @param {import("./types.js").Slot} slot
 * @param {HTMLInputElement} input
 */
function defectTools({ area_mm: [width, height], defects }, input) {
  const kindButton = (/** @type {string} */ kind) => {
    const onclick = () => {
      input.value = [kind, ...input.value.split(/\s+/).filter((word) => /^[\d.]+$/.test(word))].join(" ") + " ";
      input.focus();
    };
    return h("button", { type: "button", onclick }, t(kind));
  };
  const outline = h("div", { class: "outline", style: `aspect-ratio: ${width / height}` }, t("Tap the place"));
  outline.addEventListener("click", ({ offsetX, offsetY }) => {
    const place = [(offsetX / outline.clientWidth) * width, (offsetY / outline.clientHeight) * height];
    input.value = [/^[a-z]+/i.exec(input.value)?.[0] ?? "bright", ...place.map(Math.floor)].join(" ");
    input.focus();
  });
  return [
    h(
      "p",
      {},
      t("Enter alone goes on. For a defect, type its kind and its place in mm from the top left, as in: bright 120 45"),
    ),
    h("div", { class: "tools" }, outline, ["bright", "dark", "line", "mura"].map(kindButton)),
    defects.length > 0 &&
      h(
        "ul",
        {},
        defects.map(({ kind, place }) => h("li", {}, `${t(kind)}: ${place}`)),
      ),
  ];
}

/**
 * Even a question that wants only Enter has a field, so that a stray scan is refused and not taken for the answer.
 * @param {import("./types.js").Slot} slot
 * @param {import("./types.js").Question} question
 * @param {(answer: string) => void} reply
 */
export function promptFor(slot, question, reply) {
  const input = h("input", {
    autocomplete: "off",
    "aria-label": t("Answer"),
    inputmode: question.answer === "number" && "decimal",
  });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    reply(input.value);
    input.value = "";
  };
  const choice = (/** @type {string} */ answer) =>
    h("button", { type: "button", onclick: () => reply(answer) }, t(answer));
  return h(
    "form",
    { class: "prompt", onsubmit },
    h("h3", {}, wording(question)),
    h(
      "div",
      { class: "tools" },
      input,
      h("button", { class: "primary" }, t("Enter")),
      question.answer === "yes_no" && ["yes", "no"].map(choice),
    ),
    question.topic === "defects" && defectTools(slot, input),
  );
}

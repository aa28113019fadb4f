// The one form, and its fields.
import { createContext } from "preact";
import { useContext, useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { askFirst, doubleTime, tell, useAction } from "./action.js";
import { Mistake, Refused, Unanswered, explain, pause, sender } from "./api.js";
import { html } from "./html.js";
import { t } from "./words.js";

/** @typedef {import("./html.js").Content} Content */
/** @typedef {Record<string, string>} Values */

const WrongField = createContext({ name: "", reason: "" });

/** @param {HTMLFormElement | null} form @param {unknown} error */
function controlNamedIn(form, error) {
  const name = error instanceof Refused || error instanceof Mistake ? error.field : undefined;
  const control = name && form?.elements.namedItem(name === "the lot's size" ? "size" : name);
  return control instanceof HTMLElement ? control : undefined;
}

/** The browser's own words would be in the browser's language. @param {HTMLFormElement} form */
function requireValid(form) {
  const wrong = /** @type {HTMLInputElement | null} */ (form.querySelector(":is(input, select, textarea):invalid"));
  if (!wrong) {
    return;
  }
  const { valueMissing, badInput } = wrong.validity;
  if (wrong.type !== "number" || (valueMissing && !badInput)) {
    throw new Mistake(t("Fill this in."), wrong.name);
  }
  const range = wrong.max
    ? t("Type a whole number from {0} to {1}.", wrong.min, wrong.max)
    : t("Type a whole number of {0} or more.", wrong.min);
  throw new Mistake(range, wrong.name);
}

/** Empty fields are left out. @param {FormData} data @returns {Values} */
const valuesIn = (data) =>
  Object.fromEntries(
    [...data].flatMap(([name, value]) => (typeof value === "string" && value.trim() !== "" ? [[name, value]] : [])),
  );

/** @param {unknown} error */
const isStale = (error) => error instanceof Refused && /_changed$|^request_repeated$/.test(error.code);

/**
 * A form is dead while its action is under way. If the action throws, the reason is shown and what was typed stays. If
 * it returns a text, it has recorded something: the text is shown, and the form is emptied.
 * @param {{ button: string, children: Content, reload?: () => Promise<void>,
 *   action: (values: Values, send: import("./api.js").Send, data: FormData) => Promise<string | void>,
 *   takesBack?: (values: Values) => string | undefined }} props `takesBack` gives the question to ask first, if any.
 */
export function Form({ button, children, action, takesBack, reload }) {
  const form = useRef(/** @type {HTMLFormElement | null} */ (null));
  const send = useMemo(() => sender(), []);
  const { busy, error, run, forget } = useAction();
  const wrong = controlNamedIn(form.current, error);

  /** @param {HTMLFormElement} element */
  async function submit(element) {
    requireValid(element);
    const data = new FormData(element);
    const question = takesBack?.(valuesIn(data));
    if (question && !(await askFirst(question, button))) {
      return;
    }
    const outcome = await action(valuesIn(data), send, data);
    if (outcome) {
      tell(outcome);
      element.reset();
      await Promise.all([reload?.(), pause(doubleTime)]);
    }
  }

  useLayoutEffect(() => {
    if (!error) {
      return;
    }
    if (error instanceof Refused) {
      form.current
        ?.querySelectorAll("[name=badge], [name=password]")
        .forEach((secret) => Object.assign(secret, { value: "" }));
    }
    wrong?.closest("details")?.setAttribute("open", "");
    wrong?.focus();
    form.current?.querySelector(wrong ? ".reason" : ".problem")?.scrollIntoView({ block: "nearest" });
  }, [error]);

  const onSubmit = (/** @type {SubmitEvent & { currentTarget: HTMLFormElement }} */ event) => {
    const element = event.currentTarget;
    event.preventDefault();
    run(() => submit(element));
  };
  const marked = { name: wrong?.getAttribute("name") ?? "", reason: wrong ? explain(error, true) : "" };
  const mayHaveChanged = reload && (isStale(error) || error instanceof Unanswered);
  return html`<form ref=${form} class="fields" novalidate onSubmit=${onSubmit} aria-busy=${busy}>
    <${WrongField.Provider} value=${marked}>${children}<//>
    <button class="primary" disabled=${busy}>${button}</button>
    <p class="problem" role="alert">
      ${error && !wrong && explain(error)}
      ${
        mayHaveChanged &&
        html`<button type="button" onClick=${() => reload().then(forget)}>${t("Show how it stands now")}</button>`
      }
    </p>
  </form>`;
}

/** @param {{ label: string, name: string, control: (attributes: object) => Content }} props */
function Field({ label, name, control }) {
  const id = useId();
  const wrong = useContext(WrongField);
  const isWrong = wrong.name === name;
  const described = isWrong ? { "aria-invalid": true, "aria-describedby": `${id}-reason` } : {};
  return html`<div class="field">
    <label for=${id}>${label}</label>
    ${control({ id, name, ...described })}
    ${isWrong && html`<p id="${id}-reason" class="reason" role="alert">${wrong.reason}</p>`}
  </div>`;
}

/** @param {{ label: string, name: string, type?: string } & Record<string, unknown>} props */
export function Input({ label, name, ...more }) {
  const autocomplete = more.type === "password" ? "new-password" : "off";
  const control = (/** @type {object} */ own) => html`<input autocomplete=${autocomplete} ...${own} ...${more} />`;
  return html`<${Field} label=${label} name=${name} control=${control} />`;
}

/** The browser's own button would be in the browser's language. @param {{ label: string, name: string, required?: boolean }} props */
export function FileInput({ label, name, required }) {
  const input = useRef(/** @type {HTMLInputElement | null} */ (null));
  const [chosen, setChosen] = useState("");
  useLayoutEffect(() => input.current?.form?.addEventListener("reset", () => setChosen("")), []);
  const onChange = () => setChosen(input.current?.files?.[0]?.name ?? "");
  const control = (/** @type {object} */ own) =>
    html`<span class="button chooser">
      ${chosen || t("Choose a file…")}<input
        ref=${input}
        type="file"
        title=""
        required=${required}
        onChange=${onChange}
        ...${own}
      />
    </span>`;
  return html`<${Field} label=${label} name=${name} control=${control} />`;
}

/** @param {{ label: string, name: string } & Record<string, unknown>} props */
export function TextArea({ label, name, ...more }) {
  const control = (/** @type {object} */ own) => html`<textarea ...${own} ...${more} />`;
  return html`<${Field} label=${label} name=${name} control=${control} />`;
}

/** Each option is a value, or a value and its text. `chosen` is the one that an empty form has.
 * @param {{ label: string, name: string, options: (string | string[])[], chosen?: string } & Record<string, unknown>} props */
export function Select({ label, name, options, chosen, ...more }) {
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  const control = (/** @type {object} */ own) =>
    html`<select ...${own} ...${more}>
      ${pairs.map(([value, text]) => html`<option key=${value} value=${value} defaultSelected=${value === chosen}>${text}</option>`)}
    </select>`;
  return html`<${Field} label=${label} name=${name} control=${control} />`;
}

/** @param {{ label: string, name: string, value?: string, checked?: boolean }} props */
export const Checkbox = ({ label, name, value = "true", checked }) =>
  html`<label class="checkbox"
    ><input type="checkbox" name=${name} value=${value} defaultChecked=${checked} />${label}</label
  >`;

/** The badge comes last, since its scan ends with Enter. @param {{ station: import("./types.js").Station }} props */
export function Signature({ station }) {
  if (!station.has_accounts) {
    return html`<${Input} label=${t("Your name")} name="by" required size="12" />`;
  }
  return html`<${Input} label=${t("Your name")} name="by" defaultValue=${station.account?.name} size="10" />
    <${Input} label=${t("Password")} name="password" type="password" size="10" />
    <${Input} label=${t("Or scan your badge")} name="badge" type="password" size="10" />`;
}

export const SheetHints = () =>
  html`<${Input} label=${t("Sheet, if asked")} name="sheet" size="8" />
    <${Input} label=${t("Encoding, if garbled")} name="encoding" size="8" />`;

/** These settle a table that can be read in two ways. */
export const TableHints = () =>
  html`<${Input} label=${t("Column, if asked")} name="column" size="8" /><${SheetHints} />`;

export function DecimalHint() {
  const marks = [
    ["", "–"],
    ["point", "1,000.5"],
    ["comma", "1.000,5"],
  ];
  return html`<${Select} label=${t("Decimal mark, if asked")} name="decimal" options=${marks} />`;
}

/** A form that is seldom needed waits behind its title. @param {{ title: string, children: Content, primary?: boolean }} props */
export const Folded = ({ title, children, primary }) =>
  html`<details>
    <summary class=${primary ? "button primary" : "button"}>${title}</summary>
    ${children}
  </details>`;

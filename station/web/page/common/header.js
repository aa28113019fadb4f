import { tell } from "./action.js";
import { explain, post } from "./api.js";
import { simulatedMark } from "./badges.js";
import { html } from "./html.js";
import { language, languages, t } from "./words.js";

/** @typedef {{ pages: Record<string, import("./types.js").Page>, name: string }} Place */

/** @param {string} name @param {string} text @param {boolean} isCurrent */
const tab = (name, text, isCurrent) =>
  html`<a href="#${name}" aria-current=${isCurrent ? "page" : undefined}>${t(text)}</a>`;

/** @param {Place & { station?: import("./types.js").Station, reload: () => Promise<void> }} props */
export function Header({ pages, name, station, reload }) {
  /** @param {string} setting @param {string} value @param {string} text */
  const switchTo = (setting, value, text) => {
    const onClick = () => {
      localStorage.setItem(setting, value);
      reload();
    };
    return html`<button key=${value} onClick=${onClick}>${text}</button>`;
  };
  const signOut = () => post("sign-in").then(reload, (error) => tell(explain(error), "problem"));
  const names = Object.keys(pages);
  const firstOfEach = names.filter(
    (each) => names.find((first) => pages[first].section === pages[each].section) === each,
  );
  const who = station?.has_accounts ? (station.account?.name ?? t("Sign in")) : t("No accounts");
  return html`<header>
    <b>${[station?.company || "panelqc", station?.bench].filter(Boolean).join(" · ")}</b>
    ${station?.simulated && simulatedMark()}
    <nav aria-label=${t("Sections")}>
      ${station && firstOfEach.map((each) => tab(each, pages[each].section, pages[each].section === pages[name].section))}
    </nav>
    ${station && !station.is_plant && html`<a href="#accounts" class=${station.has_accounts ? "who" : "who ERROR"}>${who}</a>`}
    ${Object.entries(languages)
      .filter(([, other]) => other !== language())
      .map(([key, other]) => switchTo("language", key, other.name))}
    <details>
      <summary class="button" aria-label=${t("More")}>⋯</summary>
      <div>
        ${localStorage.theme === "light" ? switchTo("theme", "dark", t("Dark")) : switchTo("theme", "light", t("Light"))}
        ${(station?.has_tokens || station?.account) && html`<button onClick=${signOut}>${t("Sign out")}</button>`}
      </div>
    </details>
  </header>`;
}

/** @param {Place} props */
export function SectionTabs({ pages, name }) {
  const tabs = Object.entries(pages).flatMap(([each, { section, title }]) =>
    title && section === pages[name].section ? [tab(each, title, each.startsWith(name))] : [],
  );
  return tabs.length > 0 && html`<nav class="tabs" aria-label=${t(pages[name].section)}>${tabs}</nav>`;
}

import { Refused, explain, get, post } from "./api.js";
import { fill, h } from "./dom.js";
import { linePage } from "./line.js";
import { lotPage, lotsPage } from "./lots.js";
import { form, input, simulatedMark } from "./parts.js";
import { gaugePage, qualityPage } from "./quality.js";
import { runPage, runsPage } from "./runs.js";
import { isChinese, t } from "./words.js";

/** @type {Record<string, (context: import("./types.js").Context) => Promise<import("./dom.js").Child[]>>} */
const pages = {
  line: linePage,
  lots: lotsPage,
  lot: lotPage,
  runs: runsPage,
  run: runPage,
  quality: qualityPage,
  gauge: gaugePage,
};
const tabs = { line: "Line", lots: "Lots", runs: "Runs", quality: "Quality", gauge: "Gauge R&R" };

let leaving = new AbortController();

/** @param {string} setting @param {string} value @param {string} text */
function switchTo(setting, value, text) {
  const onclick = () => {
    localStorage.setItem(setting, value);
    show();
  };
  return h("button", { onclick }, text);
}

/** @param {string} page @param {import("./types.js").Station} [station] */
function header(page, station) {
  const tab = (/** @type {string[]} */ [name, text]) =>
    h("a", { href: `#${name}`, "aria-current": name.startsWith(page) && "page" }, t(text));
  return h(
    "header",
    {},
    h("b", {}, [station?.company || "panelqc", station?.bench].filter(Boolean).join(" · ")),
    station?.simulated && simulatedMark(),
    h("nav", {}, station && Object.entries(tabs).map(tab)),
    isChinese() ? switchTo("language", "en", "English") : switchTo("language", "zh", "中文"),
    localStorage.theme === "light" ? switchTo("theme", "dark", t("Dark")) : switchTo("theme", "light", t("Light")),
    station?.has_tokens && h("button", { onclick: () => post("sign-in").then(show) }, t("Sign out")),
  );
}

function signInPage() {
  const token = input("Token", "token", { type: "password", required: true, autofocus: true });
  return [h("h1", {}, t("Sign in")), form(t("Sign in"), [token], (values) => post("sign-in", values).then(show))];
}

async function show() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [name, search] = location.hash.slice(1).split("?");
  const page = Object.hasOwn(pages, name) ? name : "line";
  let station;
  let content;
  try {
    station = await get("station");
    content = await pages[page]({
      station,
      query: Object.fromEntries(new URLSearchParams(search)),
      signal,
      reload: show,
    });
  } catch (error) {
    const needsToken = error instanceof Refused && error.code === "token";
    content = needsToken
      ? signInPage()
      : [h("h1", {}, "panelqc"), h("p", { class: "problem", role: "alert" }, explain(error))];
  }
  if (!signal.aborted) {
    document.documentElement.lang = isChinese() ? "zh-Hans" : "en";
    document.documentElement.className = localStorage.theme === "light" ? "light" : "";
    fill(document.body, header(page, station), h("main", { class: page }, content));
    const first = document.querySelector("[autofocus]");
    if (first instanceof HTMLElement) {
      first.focus();
    }
  }
}

window.addEventListener("hashchange", show);
show();

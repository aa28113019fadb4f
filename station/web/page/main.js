import { render } from "preact";
import { Refused, explain, get } from "./common/api.js";
import { ignoreSecondClicks, tell } from "./common/action.js";
import { setTimeZone } from "./common/format.js";
import { Header, SectionTabs } from "./common/header.js";
import { html } from "./common/html.js";
import { language, loadLanguage, t } from "./common/words.js";
import { linePage } from "./line/line.js";
import { lotPage } from "./lots/lot.js";
import { lotsPage } from "./lots/lots.js";
import { overviewPage } from "./lots/overview.js";
import { findPage } from "./quality/find.js";
import { gaugePage } from "./quality/gauge.js";
import { qualityPage } from "./quality/quality.js";
import { runPage, runsPage } from "./quality/runs.js";
import { scorecardPage } from "./quality/scorecard.js";
import { correlationPage } from "./specification/correlation.js";
import { newPanelPage } from "./specification/new_panel.js";
import { plansPage } from "./specification/plans.js";
import { revisionPage, revisionsPage } from "./specification/revisions.js";
import { whatIfPage } from "./specification/what_if.js";
import { SignIn, accountsPage } from "./station/accounts.js";
import { benchPage } from "./station/bench.js";
import { plantPage, plantPanelPage } from "./station/plant.js";
import { modelPage, modelsPage } from "./station/warm_up.js";

/** Each page loads what it needs and returns its content. A `section` is a tab in the header, and pages with a `title`
 * are the tabs within it.
 * @type {Record<string, import("./common/types.js").Page>} */
const stationPages = {
  line: { load: linePage, section: "Line" },
  overview: { load: overviewPage, section: "To do" },
  lots: { load: lotsPage, section: "Lots" },
  lot: { load: lotPage, section: "Lots" },
  runs: { load: runsPage, section: "Runs" },
  run: { load: runPage, section: "Runs" },
  panel: { load: findPage, section: "Find" },
  quality: { load: qualityPage, section: "Quality", title: "Statistics" },
  suppliers: { load: scorecardPage, section: "Quality", title: "Suppliers" },
  gauge: { load: gaugePage, section: "Quality", title: "Gauge R&R" },
  correlation: { load: correlationPage, section: "Quality", title: "The supplier's numbers" },
  plans: { load: plansPage, section: "Quality", title: "Inspection plans" },
  revisions: { load: revisionsPage, section: "Quality", title: "Revisions" },
  revision: { load: revisionPage, section: "Quality" },
  "what-if": { load: whatIfPage, section: "Quality", title: "New limits" },
  bench: { load: benchPage, section: "Station", title: "Bench" },
  "new-panel": { load: newPanelPage, section: "Station", title: "New panel" },
  models: { load: modelsPage, section: "Station", title: "Warm-up models" },
  model: { load: modelPage, section: "Station" },
  accounts: { load: accountsPage, section: "Station", title: "Accounts" },
};

/** @type {typeof stationPages} */
const plantPages = {
  plant: { load: plantPage, section: "The plant" },
  panel: { load: plantPanelPage, section: "Find" },
};

const root = /** @type {HTMLElement} */ (document.getElementById("console"));
let showings = 0;
let drawnAddress = "";

/** @param {unknown} error */
function troublePage(error) {
  if (error instanceof Refused && error.code === "token") {
    return html`<${SignIn} done=${show} withToken />`;
  }
  return html`<h1>panelqc</h1>
    <p class="problem" role="alert">${explain(error)}</p>
    <button onClick=${show}>${t("Try again")}</button>`;
}

/** At the same address the page is only brought up to date, so what has been typed or chosen stays. */
async function show() {
  const showing = ++showings;
  const address = location.hash.slice(1) || "line";
  const [wanted, search] = address.split("?");
  let pages = stationPages;
  const pageName = () => (Object.hasOwn(pages, wanted) ? wanted : Object.keys(pages)[0]);
  /** @type {import("./common/types.js").Station | undefined} */
  let station;
  let content;
  await loadLanguage();
  try {
    station = /** @type {import("./common/types.js").Station} */ (await get("station"));
    setTimeZone(station.time_zone);
    pages = station.is_plant ? plantPages : stationPages;
    content = await pages[pageName()].load({
      station,
      query: Object.fromEntries(new URLSearchParams(search)),
      reload: show,
    });
  } catch (error) {
    if (address === drawnAddress && !(error instanceof Refused)) {
      return tell(t("The station does not answer, so this page may be out of date."), "problem");
    }
    content = troublePage(error);
  }
  if (showing !== showings) {
    return;
  }
  const name = pageName();
  document.documentElement.lang = language().tag;
  document.documentElement.className = localStorage.theme === "light" ? "light" : "";
  render(
    html`<${Header} pages=${pages} name=${name} station=${station} reload=${show} />
      <main key=${address} class=${name}>
        ${station && html`<${SectionTabs} pages=${pages} name=${name} />`}${content}
      </main>`,
    root,
  );
  if (address !== drawnAddress) {
    drawnAddress = address;
    scrollTo(0, 0);
    const first = root.querySelector("[autofocus]");
    if (first instanceof HTMLInputElement) {
      first.focus();
      first.select(); // The next scan replaces the last.
    }
  }
}

ignoreSecondClicks();
window.addEventListener("hashchange", show);
show();

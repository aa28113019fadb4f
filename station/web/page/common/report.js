// A document that the station has worded, as a part of a page.
import { html } from "./html.js";
import { Chart, Facts, Table } from "./table.js";

/**
 * @typedef {{ name: string, text: string }} Fact
 * @typedef {{ heading: string, columns: string[], rows: string[][], stands_out: boolean[], facts: Fact[],
 *   charts: { title: string, svg: string, caption: string }[], hint: string }} Section
 * @typedef {{ summary: string, remarks: Fact[], identity: Fact[], sections: Section[] }} Report
 */

/** @param {{ of: Fact[] }} props */
export const Remarks = ({ of }) =>
  html`<div>${of.map(({ name, text }) => html`<p class="cause"><b>${name}:</b> ${text}</p>`)}</div>`;

/** @param {Section} section */
function sectionOf({ heading, columns, rows, stands_out, facts, charts, hint }) {
  const marked = rows.map((cells, index) =>
    stands_out[index] ? [...cells.slice(0, -1), html`<span class="badge FAIL">${cells.at(-1)}</span>`] : cells,
  );
  const captions = [...new Set(charts.map(({ caption }) => caption))];
  const isShared = captions.length === 1;
  return html`${rows.length === 0 && heading && html`<h2>${heading}</h2>`}
    <${Table} caption=${heading} headings=${columns} rows=${marked} />
    ${facts.map(({ name, text }) => html`<p><b>${name}:</b> ${text}</p>`)}
    ${hint && html`<p><small>${hint}</small></p>`}
    <div class="charts">
      ${charts.map(({ title, svg, caption }) => html`<${Chart} title=${title} svg=${svg} caption=${isShared ? "" : caption} />`)}
    </div>
    ${isShared && captions[0] && html`<p><small>${captions[0]}</small></p>`}`;
}

/** @param {{ of: Section[] }} props */
export const Sections = ({ of }) => html`${of.map(sectionOf)}`;

/** @param {{ report: Report }} props */
export const WholeReport = ({ report: { summary, remarks, identity, sections } }) =>
  html`${summary && html`<p><b>${summary}</b></p>`}
    <${Remarks} of=${remarks} />
    <${Facts} of=${identity.map(({ name, text }) => [name, text])} />
    <${Sections} of=${sections} />`;

// The ways to lay out what has been recorded.
import { html } from "./html.js";
import { language, t } from "./words.js";

/** @typedef {import("./html.js").Content} Content */

/** A table with no rows shows only `empty`, if that is given.
 * @param {{ caption: string, headings: string[], rows: Content[][], empty?: string }} props */
export function Table({ caption, headings, rows, empty }) {
  if (rows.length === 0) {
    return empty && html`<p>${empty}</p>`;
  }
  const row = (/** @type {Content[]} */ cells) =>
    html`<tr>
      ${cells.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<div class="scrolls" tabindex="0" role="group" aria-label=${caption}>
    <table>
      <caption>
        ${caption}
      </caption>
      <thead>
        <tr>
          ${headings.map((heading) => html`<th>${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(row)}
      </tbody>
    </table>
  </div>`;
}

/** A fact with no value is left out. @param {{ of: Content[][] }} props Each fact is a name and a value. */
export function Facts({ of }) {
  const known = of.filter(([, value]) => value || value === 0);
  return html`<dl class="facts">
    ${known.map(
      ([name, value]) =>
        html`<div>
          <dt>${name}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}

/** A chart is shown as an image, which can run no script. @param {{ title: string, svg?: string, caption?: string }} props */
export const Chart = ({ title, svg, caption }) =>
  svg &&
  html`<figure>
    <figcaption>${title}</figcaption>
    <img src="data:image/svg+xml,${encodeURIComponent(svg)}" alt="" />
    ${caption && html`<small>${caption}</small>`}
  </figure>`;

/** @param {string} page @param {Record<string, string>} query @param {Content} text */
export const link = (page, query, text) => html`<a href="#${page}?${new URLSearchParams(query)}">${text}</a>`;

/** @param {string} serial */
export const panelLink = (serial) => link("panel", { serial }, serial);

/** @param {string} name */
export const lotLink = (name) => link("lot", { name }, name);

/** @param {string} href @param {string} text */
export const download = (href, text) => html`<a class="button" href=${href} target="_blank">${text}</a>`;

/** The report is in the page's language. @param {string} route @param {string} type @param {Record<string, string>} query */
export const reportLink = (route, type, query = {}, name = t("Report")) =>
  download(
    `api/${route}.${type}?${new URLSearchParams({ ...query, language: language().catalogue })}`,
    `${name} (${type.toUpperCase()})`,
  );

/** Each serial is a link. Past the first few, the rest fold away. @param {{ of: string[] }} props */
export function Serials({ of }) {
  const few = 8;
  const mostLinks = 500;
  const links = (/** @type {string[]} */ serials) =>
    serials.map((serial, index) => [index > 0 && ", ", panelLink(serial)]);
  const rest = of.slice(few);
  return html`${links(of.slice(0, few))}${
    rest.length > 0 &&
    html`<details class="rest">
      <summary>${t("and {0} more", rest.length)}</summary>
      ${rest.length > mostLinks ? rest.join(", ") : links(rest)}
    </details>`
  }`;
}

import { chinese, names } from "./chinese.js";

export const isChinese = () => (localStorage.language ?? navigator.language).startsWith("zh");

/** @type {Record<string, string>} */
const english = { IN_GAP: "ACCEPTED, back to normal" };

/** The English text is its own key. @param {string} text @param {...(string | number)} values For {0}, {1} and so on. */
export function t(text, ...values) {
  const words = isChinese() ? chinese : english;
  return (Object.hasOwn(words, text) ? words[text] : text).replace(/\{(\d)\}/g, (gap, index) =>
    String(values[index] ?? gap),
  );
}

/** By code. A page whose station does not answer still starts. @type {Record<string, string>} */
const catalogue = await fetch("messages/zh_CN.json").then(
  (response) => response.json(),
  () => ({}),
);

/** @param {import("./types.js").Message | string} message @returns {string} */
export function worded(message) {
  if (typeof message === "string") {
    return message;
  }
  const { code, text, parts } = message;
  if (parts) {
    return parts.map(worded).join("");
  }
  return isChinese() && code && Object.hasOwn(catalogue, code)
    ? catalogue[code].replace(/\{(\d)\}/g, (_, index) => worded(message.arguments?.[index] ?? ""))
    : text;
}

/** Of a measurement or a step. @param {string} key @param {string} [label] */
export function keyName(key, label) {
  if (!isChinese()) {
    return label ?? key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");
  }
  const [, stem, last] = /^(.*)_([xyuv]|\d+)$/.exec(key) ?? [];
  if (Object.hasOwn(names, key)) {
    return names[key];
  }
  return Object.hasOwn(names, stem) ? `${names[stem]} ${last}` : (label ?? key);
}

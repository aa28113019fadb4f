import { t, worded } from "./words.js";

/** @param {string} text */
const asSentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** The station has said no, and has changed nothing. */
export class Refused extends Error {
  /** @param {{ code: string, messages: import("./types.js").Message[], field?: string, cause?: import("./types.js").Message }} body */
  constructor({ code, messages, field, cause }) {
    super(messages[0].text);
    this.code = code;
    this.wording = messages[0];
    this.field = field;
    this.reason = cause;
  }
}

/** The page itself has said no, before it sent anything. */
export class Mistake extends Error {
  /** @param {string} text @param {string} [field] The name of the field that is wrong. */
  constructor(text, field) {
    super(text);
    this.field = field;
  }
}

/** A request was sent, and nobody knows what became of it. */
export class Unanswered extends Error {}

const usualPatience = 60_000;

/** @param {string} path @param {RequestInit} [options] */
async function call(path, options) {
  const response = await fetch(`api/${path}`, { signal: AbortSignal.timeout(usualPatience), ...options });
  const body = await response.json();
  if (!response.ok) {
    throw new Refused(body);
  }
  return body;
}

/** @param {string} path @param {Record<string, string>} query */
export const get = (path, query = {}) => call(`${path}?${new URLSearchParams(query)}`);

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

const freshKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** @typedef {(path: string, body?: object) => Promise<any>} Send */

/**
 * Makes a function that posts. Until the station has answered, all its requests carry one key, so the station acts
 * once, however often the network or a person sends it.
 * @param {number} [patience] How many milliseconds one request may take.
 * @returns {Send}
 */
export function sender(patience = usualPatience) {
  let key = freshKey();
  return async (path, body = {}) => {
    const headers = { "Content-Type": "application/json", "Idempotency-Key": key };
    for (const wait of [0, 300, 900]) {
      await pause(wait);
      try {
        const signal = AbortSignal.timeout(patience);
        const answer = await call(path, { method: "POST", headers, body: JSON.stringify(body), signal });
        key = freshKey();
        return answer;
      } catch (error) {
        if (error instanceof Refused) {
          key = freshKey();
          throw error;
        }
      }
    }
    throw new Unanswered();
  };
}

/** This is for a request that names its question or its job, and so cannot act twice anyway. @type {Send} */
export const post = (path, body) => sender()(path, body);

const largestFile = 8 * 2 ** 20;

/** The station decodes a file itself, so its bytes go as they are. @param {File} file @returns {Promise<string>} */
export function base64(file) {
  return new Promise((resolve, reject) => {
    if (file.size > largestFile) {
      throw new Mistake(t("{0} is over the limit of 8 MiB.", file.name));
    }
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(new Mistake(t("{0} cannot be read. Choose it again.", file.name)));
    reader.readAsDataURL(file);
  });
}

/** @param {unknown} error @param {boolean} [isBesideItsField] Then the field need not be named. */
export function explain(error, isBesideItsField = false) {
  if (error instanceof Mistake) {
    return error.message;
  }
  if (error instanceof Unanswered) {
    return t("The station does not answer, so this may not be recorded. Try again: it cannot be recorded twice.");
  }
  if (!(error instanceof Refused)) {
    return t("The station does not answer.");
  }
  return asSentence(worded((isBesideItsField && error.reason) || error.wording));
}

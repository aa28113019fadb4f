const fasterThanFingers = 35;

/**
 * A scanner types into whatever has the focus, and ends with Enter, Tab or nothing at all.
 * @param {HTMLInputElement} input
 * @param {(label: string) => void} scanned
 */
export function listenForScans(input, scanned) {
  let began = 0;
  let timer = 0;
  const finish = () => {
    const label = input.value.trim();
    clearTimeout(timer);
    input.value = "";
    if (label) {
      scanned(label);
    }
  };
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || (event.key === "Tab" && input.value && !event.shiftKey)) {
      event.preventDefault();
      finish();
    }
  });
  input.addEventListener("input", ({ timeStamp }) => {
    const { length } = input.value;
    began = length === 1 ? timeStamp : began;
    clearTimeout(timer);
    if (length >= 6 && (timeStamp - began) / length < fasterThanFingers) {
      timer = window.setTimeout(finish, 400);
    }
  });
}

/**
 * Takes a scan back out of a field that is for something else: a burst of keys that has the digits of a serial in it.
 * @param {HTMLInputElement} input
 * @param {(label: string) => void} scanned
 */
export function divertScans(input, scanned) {
  let before = input.value;
  let burst = "";
  let last = 0;
  let timer = 0;
  const finish = () => {
    const label = /^slot[ -]?\d+$|(\d.*){4}/i.test(burst) && burst.length >= 6 ? burst : "";
    clearTimeout(timer);
    burst = "";
    if (label) {
      input.value = before;
      input.dispatchEvent(new Event("input"));
      scanned(label);
    }
  };
  input.addEventListener("keydown", ({ key, timeStamp }) => {
    if (key === "Enter" || key === "Tab") {
      finish();
    } else if (key.length === 1) {
      if (timeStamp - last > 2 * fasterThanFingers || !burst) {
        [before, burst] = [input.value, ""];
      }
      burst += key;
      last = timeStamp;
      clearTimeout(timer);
      timer = window.setTimeout(finish, 400);
    }
  });
}

/**
 * Sends a character that was typed outside any text field to where it is wanted.
 * @param {() => HTMLElement} wanted
 * @param {AbortSignal} signal
 */
export function catchStrayKeys(wanted, signal) {
  const redirect = (/** @type {KeyboardEvent} */ event) => {
    const isText = event.key.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (isText && !(event.target instanceof HTMLInputElement)) {
      wanted().focus();
    }
  };
  document.addEventListener("keydown", redirect, { signal });
}

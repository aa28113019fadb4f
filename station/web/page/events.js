/**
 * Follows the slots. A station that falls silent counts as lost. A hidden tab lets go, since a browser allows only six
 * connections to one host.
 * @param {(slot: import("./types.js").Slot) => void} changed
 * @param {() => void} lost
 * @param {AbortSignal} signal
 */
export function followSlots(changed, lost, signal) {
  /** @type {EventSource | undefined} */
  let source;
  let watchdog = 0;
  const close = () => {
    source?.close();
    clearTimeout(watchdog);
  };
  const heard = () => {
    clearTimeout(watchdog);
    watchdog = window.setTimeout(reconnect, 6000);
  };
  function reconnect() {
    close();
    lost();
    if (!document.hidden && !signal.aborted) {
      source = new EventSource("api/events");
      source.addEventListener("slot", (event) => changed(JSON.parse(event.data)));
      source.addEventListener("alive", heard);
      source.addEventListener("error", lost);
      heard();
    }
  }
  document.addEventListener("visibilitychange", reconnect, { signal });
  signal.addEventListener("abort", close);
  reconnect();
}

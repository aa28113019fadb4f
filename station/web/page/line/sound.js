/** Each a row of notes, in hertz. They differ in shape, so that no ear for pitch is needed. */
const tunes = { pass: [660, 990], fail: [220, 220, 165], attention: [880, 0, 880, 0, 880] };
const secondsANote = 0.14;

/** @type {AudioContext | undefined} */
let speaker;
/** Only a step's first question calls the operator over. @type {Map<number, string>} */
const asked = new Map();

/** @param {keyof typeof tunes} name */
export function play(name) {
  if (localStorage.sound === "off") {
    return;
  }
  const audio = (speaker ??= new AudioContext());
  // A browser is silent until somebody has pressed a key. What was missed must not sound later.
  if (audio.state === "suspended" && !navigator.userActivation.hasBeenActive) {
    return;
  }
  audio.resume();
  const volume = new GainNode(audio, { gain: 0.2 });
  volume.connect(audio.destination);
  for (const [place, frequency] of tunes[name].entries()) {
    const note = new OscillatorNode(audio, { frequency, type: name === "fail" ? "sawtooth" : "sine" });
    note.connect(volume);
    note.start(audio.currentTime + place * secondsANote);
    note.stop(audio.currentTime + (place + 0.9) * secondsANote);
  }
}

/** @param {import("../common/types.js").Slot | undefined} before @param {import("../common/types.js").Slot} slot */
export function announce(before, slot) {
  const hasEnded = (/** @type {typeof slot} */ each) => each.verdict || each.turned_away;
  if (before && hasEnded(slot) && (!hasEnded(before) || before.job !== slot.job)) {
    const isPlainPass = slot.verdict === "PASS" && !slot.keep_apart && slot.safe_to_unplug && !slot.after_error;
    play(isPlainPass ? "pass" : slot.verdict === "FAIL" ? "fail" : "attention");
  } else if (
    before &&
    (slot.question ?? slot.next_question ?? slot.instruction) &&
    asked.get(slot.slot) !== `${slot.job} ${slot.step}`
  ) {
    asked.set(slot.slot, `${slot.job} ${slot.step}`);
    play("attention");
  }
}

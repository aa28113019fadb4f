// What a person does at the console, for the tests to share.
import { execFileSync } from "node:child_process";
import { Station, openPage, pause } from "./station.js";

export const panel = "B156XTN04.1";

export const lotOf = (lot, sequence, more) => ({
  lot,
  supplier: "ACME",
  panel,
  size: 20,
  full: true,
  sequences: [sequence],
  ...more,
});

export const library = {
  "panelqc.yaml": "library: library",
  "library/look.yaml": "sequence: look\nsteps: [power_on, edid, {defects: 0 s}]",
  "library/held.yaml": "sequence: held\nsteps: [power_on, lit, {ask: Ready}]",
  "library/brief.yaml": "sequence: brief\nsteps: [power_on, lit, contrast]",
};

export function addAccounts(station) {
  const add = (input, ...words) =>
    execFileSync(process.env.PANELQC, ["account", "add", ...words], { cwd: station.folder, input });
  add("ada's secret\n", "Ada");
  add("ada's secret\nBADGE-ENG-7\n", "Li", "--role", "engineer", "--badge", "--by", "Ada");
  add("ada's secret\nBADGE-OPR-1\n", "Ana", "--badge", "--by", "Ada");
}

export class Hands {
  // From English into the page's language.
  terms = {};

  constructor(page) {
    this.page = page;
  }

  say = (english, ...values) => (this.terms[english] ?? english).replace(/\{(\d)\}/g, (_, index) => values[index]);
  sees = (text, ...values) =>
    this.page
      .getByText(this.say(text, ...values))
      .locator("visible=true")
      .first()
      .waitFor();
  button = (name, ...values) => this.page.getByRole("button", { name: this.say(name, ...values), exact: true });
  press = (name, ...values) => this.button(name, ...values).click();
  field = (name, within = this.page) => within.getByLabel(this.say(name), { exact: true }).locator("visible=true");
  verdict = (word) => this.page.locator(`.verdict.${word}:visible`).waitFor();
  formWith = (button) => this.page.locator("form:visible", { has: this.button(button) });

  scan = async (label, ending = "Enter") => {
    await this.page.keyboard.type(label);
    if (ending) {
      await this.page.keyboard.press(ending);
    }
  };

  unfold = (title, ...values) => this.page.locator("summary", { hasText: this.say(title, ...values) }).click();

  async fillIn(button, values) {
    const form = this.formWith(button);
    for (const [name, value] of Object.entries(values)) {
      const control = this.field(name, form);
      await ((await control.evaluate(({ tagName }) => tagName)) === "SELECT"
        ? control.selectOption(value)
        : control.fill(value));
    }
    return form.getByRole("button", { name: this.say(button), exact: true });
  }

  submit = async (button, values = {}) => (await this.fillIn(button, values)).click();

  async confirm() {
    await this.page.locator("dialog .danger:enabled").waitFor();
    await this.page.locator("dialog .danger").click();
  }

  async setUp(values) {
    for (const [name, value] of Object.entries(values)) {
      await (name === "Operator" ? this.field(name).fill(value) : this.field(name).selectOption(value));
    }
    await this.press("Done");
    await this.page.locator(".safety.lost").first().waitFor({ state: "detached" });
  }

  // The shares are of the panel's width and height.
  async placeOnPanel(across, down) {
    const { x, y, width, height } = await this.page.locator(".outline:visible").boundingBox();
    return [x + across * width, y + down * height];
  }

  tapPanel = async (across, down) => this.page.mouse.click(...(await this.placeOnPanel(across, down)));

  // Clicks twice at one spot, whatever has come there meanwhile.
  async clickTwice(control, gap) {
    await control.hover();
    await control.and(this.page.locator(":enabled")).waitFor();
    const { x, y, width, height } = await control.boundingBox();
    await this.page.mouse.click(x + width / 2, y + height / 2);
    await pause(gap);
    await this.page.mouse.click(x + width / 2, y + height / 2);
  }
}

// Answers each question that is left through the API, and returns the slot once it is done.
export async function finishRun(station, number = 1) {
  for (let last; ;) {
    const slot = await station.slotWhen(
      (s) => s.state === "done" || (s.question && s.question.id !== last),
      {},
      number,
    );
    if (!slot.question) {
      return slot;
    }
    last = slot.question.id;
    await station.call(`api/slots/${number}/answer`, { question: last });
  }
}

// A station with the lot L1, and Ana at its line.
export async function atTheLine(t, sequence, { bench = "sim", files = {}, lot = {} } = {}) {
  const station = await new Station(t, { ...library, ...files }).serve("serve", "--bench", bench, "--sim-speed", "0");
  await station.call("api/lots", lotOf("L1", sequence, lot));
  await station.slotWhen((slot) => slot.state === "idle");
  const page = await openPage(t, station.url);
  const hands = new Hands(page);
  await hands.setUp({ Operator: "Ana", Lot: "L1" });
  return { station, page, hands };
}

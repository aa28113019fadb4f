// Walks every screen, question and error in Chinese. Each must have no English in either script, and nothing that axe
// minds. Each state of the line must also fit the three sizes of screen, in all three languages.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { Hands, addAccounts, finishRun, lotOf, panel } from "./hands.js";
import { Station, look, openPage, pause } from "./station.js";

const sizes = [
  [1024, 768],
  [768, 1024],
  [1280, 800],
];

// Names, units and formats. Whatever the tests themselves type is in Chinese, or has a digit in it.
const names = new Set(
  `panelqc English sim rack example min MiB dB ppm deg cd Cpk Ppk AQL AIAG ANOVA MIL STD III CSV xlsx XLSX Excel JSON JUnit
  XML PDF HTML JPEG PNG UTC UTF EDID VDD VLED PWM NTSC sRGB DCI JEITA CIE DCR eDP SEMU Mura Esc ACME DEMO GAUGE SIMULATED
  Konica Minolta GPIO Gbit LED OCR`.split(/\s+/),
);

function englishOn(page) {
  return page.evaluate(() => {
    const texts = [];
    for (const element of document.querySelectorAll("body *")) {
      const isShown = element.checkVisibility() || element.closest("select")?.checkVisibility();
      if (isShown && !element.closest("code, .file")) {
        texts.push(...[...element.childNodes].filter((node) => node instanceof Text).map((node) => node.data));
        texts.push(...["aria-label", "placeholder", "title", "alt"].map((name) => element.getAttribute(name) ?? ""));
        const svg = element.getAttribute("src")?.match(/^data:image\/svg\+xml,(.*)/)?.[1];
        texts.push(svg ? decodeURIComponent(svg).replace(/<style[^]*?<\/style>|<[^>]*>/g, " ") : "");
      }
    }
    return texts.filter((text) => /[A-Za-z]{2}/.test(text));
  });
}

// What does not fit: the page itself, a part that must be seen, or a button that something covers.
function misfitsOn(page) {
  return page.evaluate(() => {
    const misfits = [];
    const root = document.documentElement;
    if (
      root.scrollHeight > innerHeight ||
      root.scrollWidth > innerWidth ||
      document.querySelector("header").scrollHeight > 52
    ) {
      misfits.push("the page");
    }
    for (const part of document.querySelectorAll(
      ".safety, .now, .now :is(.verdict, .advice, .failures, h3, .hint, .kinds, button, .outline), .news p, .rack button",
    )) {
      const box = part.getBoundingClientRect();
      const frame = (part.closest(".stage") ?? root).getBoundingClientRect();
      const isCut =
        part.scrollHeight > part.clientHeight + 4 ||
        (part.scrollWidth > part.clientWidth + 2 && !part.matches(".summary"));
      const isCovered =
        part.matches(".now button") &&
        !part.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
      const isOutside = box.bottom > frame.bottom || box.right > frame.right;
      if (
        part.checkVisibility() &&
        !part.matches(".mark") &&
        (isOutside || (isCut && !part.matches(".outline")) || (isCovered && !document.querySelector("dialog")))
      ) {
        misfits.push(part.className || part.textContent);
      }
    }
    const outline = document.querySelector(".stage:not([hidden]) .outline")?.getBoundingClientRect();
    if (outline && Math.max(outline.width, outline.height) < 230) {
      misfits.push("the outline is small");
    }
    return misfits;
  });
}

class Walk extends Hands {
  faults = [];

  static async through(t, station, typed = []) {
    const walk = new Walk(await openPage(t, station.url));
    walk.terms = (await station.call("terms/zh_CN.json")).json;
    walk.typed = typed;
    walk.open = (address) => walk.page.goto(`${station.url}#${address}`);
    await walk.page.setViewportSize({ width: 1024, height: 768 });
    await walk.#speak("中文", "zh-Hans");
    return walk;
  }

  // A dialog would catch a real click.
  async #speak(name, tag) {
    await this.page.locator("header button", { hasText: name }).evaluate((button) => button.click());
    await this.page.locator(`html[lang=${tag}]`).waitFor();
  }

  async noteEnglish(state) {
    for (const text of await englishOn(this.page)) {
      const ours = this.typed.reduce((rest, typed) => rest.replaceAll(typed, ""), text);
      const words = ours.match(/(?<![\w.-])[A-Za-z]{2,}(?![\w-]*\d)/g) ?? [];
      if (words.some((word) => !names.has(word) && !/^([A-Z]{2}|mm|ms|mA|mV|Hz|kg|cm|um|lx)$/.test(word))) {
        this.faults.push(`${state}: ${text.trim().replace(/\s+/g, " ").slice(0, 300)}`);
      }
    }
  }

  async #noteMisfits(state) {
    for (const [width, height] of sizes.toReversed()) {
      await this.page.setViewportSize({ width, height });
      this.faults.push(...(await misfitsOn(this.page)).map((misfit) => `${state} at ${width}: ${misfit}`));
      if (process.env.PANELQC_SCREENSHOTS) {
        await this.page.screenshot({ path: `${process.env.PANELQC_SCREENSHOTS}/${state}-${width}.png` });
      }
    }
  }

  async check(state) {
    await this.noteEnglish(state);
    await look(this.page, `zh-${state}`);
  }

  async checkInBothScripts(state) {
    await this.check(state);
    await this.#speak("繁體", "zh-Hant");
    await this.noteEnglish(`${state}, traditional`);
    await this.#speak("中文", "zh-Hans");
  }

  async checkLine(state) {
    await this.check(state);
    await this.#noteMisfits(`${state}-zh`);
    await this.#speak("繁體", "zh-Hant");
    await this.noteEnglish(`${state}, traditional`);
    await this.#noteMisfits(`${state}-tw`);
    await this.#speak("English", "en");
    await this.#noteMisfits(`${state}-en`);
    await this.#speak("中文", "zh-Hans");
  }

  // The last problem stays in view until its form has its next answer.
  async checkProblem(state) {
    await this.page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn))));
    await this.page.locator("[aria-busy=true]").waitFor({ state: "detached" });
    await this.page.locator(".problem:not(:empty), .reason").locator("visible=true").first().waitFor();
    await this.noteEnglish(state);
  }
}

const files = {
  "panelqc.yaml": "library: library\ntime_zone: Asia/Shanghai",
  "library/a.yaml": "sequence: s1\nsteps: [power_on, edid, {defects: 0 s}]",
  "library/b.yaml":
    "sequence: s2\nsteps: [power_on, lit, {ask: 准备好了}, {ask: {text: 可以吗, answer: yes_no, name: ok}}]",
  "library/c.yaml": "sequence: s3\nsteps: [power_on, warm_up, white_luminance, contrast]",
  "library/part.yaml": `part: 4711\nsupplier: ACME\npanel: ${panel}\nsequences: [quick]\nsampling: {major: {sample: 2}}`,
};

test("every text that the page asks for has its Chinese", () => {
  const folder = new URL("../../station/web/page/", import.meta.url);
  const terms = readFileSync(new URL("../../core/locale/terms/zh_CN.po", import.meta.url), "utf8");
  const texts = readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".js"))
    .flatMap((name) => [
      ...readFileSync(new URL(name, folder), "utf8").matchAll(/\b(?:t|reason)\(\s*("(?:[^"\\]|\\.)*")/g),
    ]);
  assert.ok(texts.length > 400);
  assert.deepEqual(
    texts.map(([, text]) => text).filter((text) => !terms.includes(`\nmsgid ${text}\n`)),
    [],
  );
});

test("each state of the line", async (t) => {
  const station = await new Station(t, files).serve("serve", "--bench", "sim-rack", "--sim-speed", "0");
  await station.call("api/lots", lotOf("批1", "quick"));
  const walk = await Walk.through(t, station, ["s1", "s2", "LOT"]);
  const { page } = walk;
  let serials = 0;
  const start = async (slot, sequence, more) => {
    await station.slotWhen(({ state }) => state === "idle" || state === "done", {}, slot);
    const started = await station.call(`api/slots/${slot}/start`, {
      scan: `ZK4A210040${++serials}`,
      operator: "安",
      panel,
      sequence,
      ...more,
    });
    assert.equal(started.status, 200, started.data);
    await walk.scan(`SLOT-${slot}`);
  };
  await walk.checkLine("set-up");
  await walk.setUp({ Operator: "安", Lot: "批1" });
  await walk.scan("ZK4A2100399");
  await walk.verdict("NOT-TESTED");
  await walk.checkLine("no-slot");
  await walk.scan("SLOT-1\nZK4A2100399");
  await walk.verdict("PASS");
  await walk.checkLine("pass");
  await walk.scan("SLOT-1\nLOT 无");
  await walk.verdict("NOT-TESTED");
  await walk.checkLine("not-tested");

  const bad = { contrast: 200, white_luminance: 150, white_x: 0.4, red_x: 0.5, response_total: 40, crosstalk: 6 };
  await start(2, "incoming", { sim_set: bad, credit: "10 min" });
  await walk.verdict("FAIL");
  await walk.checkLine("fail");
  await start(2, "quick", { sim_set: { ambient_light: 5 } });
  await walk.verdict("ERROR");
  await walk.checkLine("error");

  await start(3, "quick", { sim_set: { idd: 0 } });
  for (const [state, button] of [
    ["reseat", "Done: go on"],
    ["prove", "Yes, a good panel is plugged in"],
    ["refit", "Done: go on"],
  ]) {
    await walk.button(button).and(page.locator(":enabled")).waitFor();
    await walk.checkLine(state);
    await walk.press(button);
    await pause(300);
  }
  await walk.verdict("FAIL");
  await walk.check("dead");

  await start(3, "cosmetic");
  await walk.button("Record this value").and(page.locator(":enabled")).waitFor();
  for (const wrong of ["", "重", "5 V", "2", "4100"]) {
    await pause(700);
    await walk.field("Answer").fill(wrong);
    await page.keyboard.press("Enter");
    await walk.checkProblem(`the weight ${wrong}`);
  }
  await walk.scan("ZK4A2100398");
  await walk.sees("The last scan was NOT TESTED.");
  await walk.checkLine("number");
  await walk.field("Answer").fill("430");
  await page.keyboard.press("Enter");
  await walk.button("No, type it again").waitFor();
  await walk.checkLine("confirm");
  await walk.press("Yes, that value is right");
  await walk.press("Back to the value before");
  await walk.check("back");
  await walk.press("No, leave it");
  await walk.press("Abort (Esc twice)");
  await walk.checkLine("abort");
  await walk.confirm();
  await walk.verdict("FAIL");

  await start(3, "s2");
  await walk.press("Done: go on");
  await walk.button("Yes").waitFor();
  await walk.check("yes-or-no");
  await station.call("api/slots/3/abort", {});
  await walk.verdict("ABORTED");
  await walk.checkLine("aborted");

  await start(4, "s1");
  await walk.field("Kind").fill("划痕 100 50");
  await walk.press("Record this defect");
  await walk.sees("Mark {0} is recorded.", 1);
  await walk.field("Kind").fill("亮点 999 1");
  await walk.press("Record this defect");
  await walk.checkProblem("a place beyond the panel");
  await walk.checkLine("defects");
  await walk.press("Clear");
  await finishRun(station, 4);
  await walk.verdict("PASS");
  await walk.checkLine("suspect");
  await station.stop(station.server);
  await walk.sees("No connection to the station. Do not unplug.");
  await walk.check("lost");
  assert.equal([...new Set(walk.faults)].join("\n"), "");
});

test("the questions of each cosmetic standard and of the camera, and a test under way", async (t) => {
  const station = await new Station(t, files).serve("serve", "--bench", "sim", "--sim-speed", "100");
  const walk = await Walk.through(t, station, ["s1", "s3"]);
  await walk.setUp({ Operator: "安" });
  const start = async (model, sequence, more) => {
    await station.call("api/slots/1/abort", {});
    await station.slotWhen(({ state }) => state === "idle" || state === "done");
    const scan = (await station.call("api/station")).json.panels.find(({ name }) => name === model).label_example;
    const started = await station.call("api/slots/1/start", { scan, operator: "安", panel: model, sequence, ...more });
    assert.equal(started.status, 200, started.data);
  };
  for (const model of ["LT070ME05000", "UE070WV-RB40"]) {
    await start(model, "s1");
    await walk.sees(model);
    await walk.sees("Tap the place");
    for (const kind of await walk.page.locator(".kinds button").all()) {
      await kind.click();
      await walk.noteEnglish(model);
    }
    await walk.checkLine(model);
  }

  await start("LQ043T3DX02", "camera", { sim_set: { doubtful_mura: 1 } });
  await walk.button("Yes, it is a defect").waitFor();
  await walk.checkLine("camera");
  await walk.press("Yes, it is a defect");
  const { runs } = await station.slotWhen(({ state }) => state === "done");
  const [ruling] = (await station.call(`api/runs/${runs[0].id}`)).json.operator_rulings;
  assert.equal(ruling.ruling, "Confirmed by the operator");
  assert.match(
    (await station.call(`api/runs/${runs[0].id}/report.html`)).data.toString(),
    /rulings[^]*#1 Confirmed by the operator[^]*<image/,
  );

  await station.call("api/lots", lotOf("批2", "s3", { early_pass: true }));
  await start(panel, undefined, { lot: "批2" });
  await walk.page.locator(".outlook").waitFor();
  await walk.checkLine("warm-up");
  await walk.open(`run?id=${runs[0].id}`);
  await walk.sees("The operator's rulings");
  await walk.checkInBothScripts("run-with-rulings");
  assert.equal([...new Set(walk.faults)].join("\n"), "");
});

test("each of the engineer's pages", async (t) => {
  const station = await new Station(t, files).serve("serve", "--bench", "sim", "--sim-speed", "0");
  const list = Buffer.from("装箱单\n箱号,序列号\n1,ZS001\n1,ZS002\n2,ZS003\n2,ZS004\n合计,4").toString("base64");
  const signed = { lot: "批1", by: "李", reason: "因为" };
  await station.call("api/lots", lotOf("批1", "incoming", { size: 4, packing_list: list, packing_list_name: "单1" }));
  const inspect = (scan, more) => station.inspect({ scan, lot: "批1", operator: "安", ...more });
  const { runs } = await inspect("ZS001", { sim_set: { contrast: 200 }, credit: "20 min" });
  const voided = await inspect("ZS002");
  await inspect("ZS003", { sim_set: { ambient_light: 5 } });
  await inspect("ZS004");
  await station.call("api/rulings", { ...signed, kind: "void", run: voided.runs[0].id });
  await station.call("api/lot/dispositions", { ...signed, kind: "hold" });
  await station.call("api/lot/entries", { lot: "批1", by: "李", kind: "request", text: "请查明", due: "2020-01-01" });
  await station.call("api/lot/entries", { lot: "批1", by: "李", kind: "sign-off" });
  const walk = await Walk.through(t, station, ["s1", "s2", "s3"]);
  const { page } = walk;
  const visit = async (address, heading) => {
    await walk.open(address);
    await page.locator(`main.${address.split("?")[0]} h1`, { hasText: walk.say(heading) }).waitFor();
    await page.evaluate(() => document.querySelectorAll("main details").forEach((details) => (details.open = true)));
    await walk.checkInBothScripts(address.replace(/\W+/g, "-").slice(0, 20));
  };
  const refuses = async (button, values) => {
    await pause(100);
    await walk.submit(button, values);
    await walk.checkProblem(`${button} ${JSON.stringify(values)}`);
  };
  const upload = (form, name, text) =>
    walk
      .formWith(form)
      .locator("[type=file]")
      .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

  await visit("overview", "To do");
  await visit("lots", "Lots");
  await refuses("Open", {});
  await refuses("Open", { Lot: "批1", Supplier: "甲", Size: "0" });
  await refuses("Open", { Size: "5" });
  await refuses("Open", { Lot: "批3", Size: "" });
  await refuses("Open", { Size: "5", Inspection: "reduced" });
  for (const text of ["", "甲,乙\nZS001,ZT001\nZS002,ZT002", "序列号\nZS001\nZS001", "序列号\nZS001"]) {
    await upload("Receive", "单2", text);
    await refuses("Receive", { Lot: "批3", Quantity: "2" });
  }
  await visit("lot?name=批1", "Lot");
  await refuses("Record", { Disposition: "return", Quantity: "9" });
  await refuses("Record", { "Or serials, one on each line": "ZS999", Quantity: "", Reason: "因为", "Your name": "李" });
  await station.call("api/lot/dispositions", { ...signed, kind: "scrap", quantity: 1 });
  await refuses("Record", { "Or serials, one on each line": "ZS001" });
  await visit("runs", "Runs");
  await visit(`run?id=${runs[0].id}`, "ZS001");
  await visit("panel?serial=ZS001", "Find a panel");
  await visit("quality", "Quality");
  await visit("quality?key=contrast", "Quality");
  await visit("suppliers", "Supplier scorecard");
  await visit("gauge", "Gauge R&R");
  await refuses("Study these runs", { Lot: "批1", Key: "contrast" });
  await upload("Study this file", "表1", "甲,乙\n1,2");
  await refuses("Study this file", {});
  await upload("Study this file", "表1", "零件,次数,甲,乙,参考值\n1,1,5,6,5\n1,2,6,6,5\n2,1,9,9,9\n2,2,8,9,9");
  await walk.submit("Study this file");
  await walk.sees("甲, 乙");
  await walk.check("gauge-study");
  await visit("what-if", "What a new limit would do");
  await refuses("Judge again", {});
  await upload("Judge again", "表1", `panel: 乙\nextends: ${panel}\nlimits: {contrast: {min: 100}}`);
  await walk.submit("Judge again");
  await walk.sees("Runs with another verdict");
  // Keys and the names of shipped files are the same in every language.
  walk.typed.push("contrast", "incoming", "library/part.yaml");
  await walk.checkInBothScripts("what-if-found");
  await visit("correlation", "The supplier's numbers");
  await upload("Compare this table", "表1", "序列号,对比度\nZS009,1");
  await refuses("Compare this table", {});
  await refuses("Compare these runs", {});
  await upload("Compare this table", "表1", "序列号,对比度,电压\nZS001,450,1\nZS004,470,1");
  await walk.submit("Compare this table");
  await walk.sees("Panels on which the verdicts differ");
  await walk.checkInBothScripts("correlation-found");
  walk.typed.push("quick");
  await visit("plans?part=4711&size=50", "Inspection plans");
  await visit("revision?name=4711", "4711");
  await refuses("Approve", {});
  await visit("new-panel", "A new panel from its datasheet");
  await upload("Read it", "表1", "甲乙");
  await refuses("Read it", {});
  await upload("Read it", "表1", "|项目|最小|典型|最大|\n|对比度|400|500|-|\n|其他|1|2|3|");
  await walk.submit("Read it");
  await walk.sees("What was not found");
  await walk.unfold("Rows of other kinds: {0}", 1);
  // The fields of a panel file and their values are the same in every language.
  walk.typed.unshift(...(await walk.page.locator(".draft code").allTextContents()));
  walk.typed.push("led_driver", "constant_current", "normally_white", "normally_black", "none", "IPS");
  await walk.checkInBothScripts("new-panel");
  await visit("models", "Warm-up models");
  await refuses("Learn a model", {});
  walk.typed.push('"psu", "meter", "scope"');
  await visit("bench", "Bench");
  await walk.press("Check the instruments");
  await walk.sees("It answers");
  await walk.submit("Light the panel", { Model: panel, "Your name": "李" });
  await walk.press("Take a reading");
  await walk.sees("Readings at the centre, newest first");
  await walk.checkInBothScripts("by-hand");
  await walk.press("Switch the panel off");
  await station.slotWhen(({ state }) => state === "idle");
  await refuses("Start the proof", { Proof: "golden_check", Model: panel, Serial: "GOLD1", "Your name": "李" });
  const wrongBench = { video_black: 16, stray_light: 1, stage_backlash: 3, meter_beat: 3, supply_current_zero: 40 };
  const known = "white_luminance=180";
  await station.call("api/slots/1/prove", {
    purpose: "commissioning",
    panel,
    scan: "GOLD1",
    by: "李",
    known,
    sim_set: wrongBench,
  });
  await walk.verdict("ERROR");
  await walk.checkInBothScripts("not-proved");
  await visit(`run?id=${(await station.call("api/slots/1")).json.run}`, "GOLD1");
  for (const address of ["lot?name=无", "run?id=999999", "model?model=9"]) {
    await walk.open(address);
    await page.locator(`main.${address.split("?")[0]}`).waitFor();
    await walk.checkProblem(address);
  }

  await visit("accounts", "Accounts");
  await refuses("Add", { Account: "管", "New password": "1" });
  await refuses("Add", { "New password, once more": "1" });
  addAccounts(station);
  walk.typed.push("Ada", "Ana", "Li");
  await page.reload();
  await refuses("With a badge", { "Scan your badge": "WRONG-BADGE" });
  await walk.check("sign-in");
  await walk.submit("With a password", { "Your name": "Ada", Password: "ada's secret" });
  await walk.sees("Who may sign in");
  await visit("accounts", "Accounts");
  await refuses("Add", { Account: "管", "New badge": "BADGE-NEW-1", "Or scan your badge": "BADGE-OPR-1" });
  assert.equal([...new Set(walk.faults)].join("\n"), "");
});

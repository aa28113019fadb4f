import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { Hands } from "./hands.js";
import { Station, look, openPage, tabTo } from "./station.js";

const label = (number, revision = "A00") => `CN-0V3YHF-BDSF8-811-000${number}-${revision}`;

test("an operator works a whole lot by keyboard", async (t) => {
  const station = await new Station(t, {
    "panelqc.yaml": "company: 明光 Displays\nlibrary: library",
    "library/a.yaml": "sequence: checked\nsteps: [{include: incoming}, {defects: 300 ms}]",
  }).serve("serve", "--bench", "sim", "--sim-speed", "150");
  const page = await openPage(t, station.url);
  const { keyboard } = page;
  const enter = async (target, text) => {
    await tabTo(page, target);
    await keyboard.type(text);
  };
  const press = async (target, key = "Enter") => {
    await tabTo(page, target);
    await keyboard.press(key);
  };
  const { scan } = new Hands(page);
  const sees = (text) => page.getByText(text).locator("visible=true").first().waitFor();
  const verdict = (word) => page.locator(`.verdict.${word}`).waitFor();
  const passDefects = async () => {
    for (const pattern of ["black", "white", "red", "green", "blue", "grey"]) {
      await sees(`Look at the panel on ${pattern}`);
      await page.getByRole("button", { name: "No more defects", disabled: false }).waitFor();
      await keyboard.press("Enter");
    }
  };
  const simulate = async (steps) => {
    await press(page.getByLabel("Simulate"), "Home");
    for (let step = 0; step < steps; step++) {
      await keyboard.press("ArrowDown");
    }
  };

  await press(page.getByRole("link", { name: "Lots" }));
  await press(page.getByText("Open a lot"));
  await enter(page.getByLabel("Lot", { exact: true }), "L-<b>1");
  await enter(page.getByLabel("Supplier"), "友达");
  await enter(page.locator("[name=panel]"), "B140RTN02.1");
  await enter(page.getByLabel("Size"), "20");
  await press(page.getByLabel("checked"), "Space");
  await press(page.getByLabel("incoming"), "Space");
  await enter(page.getByLabel("AQL, major"), "4");
  await look(page, "open-lot");
  await press(page.getByRole("button", { name: "Open", exact: true }));
  await press(page.getByRole("link", { name: "Test this lot" }));
  await sees("3 left to test"); // Letter C at AQL 4.0 leads to 3 panels, and rejects on 1.
  await sees("Safe to unplug");

  await scan(label(1));
  await sees("First type your name");
  await tabTo(page, page.getByLabel("Operator"));
  await keyboard.type("Li Wei\n", { delay: 100 });
  await scan("12345");
  await sees("This label is not of this model");
  await scan("]d1" + label(1));
  await sees("Look at the panel on black");
  await sees("Power may be on. Do not unplug");
  await page.reload();
  await sees("Look at the panel on black");
  await look(page, "running");
  await passDefects();
  await verdict("PASS");
  await sees("2 left to test");
  await sees("Safe to unplug");
  await page.locator(".advice").getByText("Limits not judged: 4").waitFor();
  assert.equal(await page.locator(".map span").count(), 13);
  await look(page, "pass");

  await simulate(3);
  await scan(label(2, "X01"), "Tab");
  await verdict("ERROR");
  await sees("ENGINEERING SAMPLE");
  await sees("The panel is not to blame");
  await look(page, "error");

  await simulate(0);
  await scan(label(2, "X01"), ""); // A scanner with no suffix.
  await sees("RETEST");
  await sees("Look at the panel on black");
  await keyboard.press("Escape");
  await keyboard.press("Escape");
  await verdict("ABORTED");
  await sees("2 left to test");

  await simulate(1);
  await scan(label(3));
  await sees("Look at the panel on black");
  await page.getByRole("button", { name: "No more defects", disabled: false }).waitFor();
  await scan("bright 120 45");
  await sees("Mark 1 is recorded");
  await passDefects();
  await verdict("FAIL");
  await sees("REJECTED");
  await look(page, "fail");

  await press(page.getByRole("button", { name: "中文" }));
  await sees("已断电，可以拔线。");
  await look(page, "chinese");
  await press(page.getByRole("button", { name: "English" }));
  await press(page.getByRole("link", { name: "Lot L-<b>1" }));
  await enter(page.getByLabel("Disposition").first(), "c");
  await enter(page.getByLabel("Reason").first(), "For service stock");
  await enter(page.getByLabel("Your name").first(), "Li\n");
  await page.getByRole("cell", { name: "For service stock" }).first().waitFor();
  await look(page, "lot");

  const report = page.getByRole("link", { name: "Report (PDF)" });
  await tabTo(page, report);
  const { data } = await station.call(await report.getAttribute("href"));
  const text = execFileSync("pdftotext", ["-", "-"], { input: data }).toString();
  for (const part of ["REJECTED", "L-<b>1", "友达", "明光", "Pareto of failures", "For service stock"]) {
    assert.ok(text.includes(part), part);
  }
  assert.deepEqual(
    station.cli("runs").map((run) => run.verdict),
    ["PASS", "ERROR", "ABORTED", "FAIL"],
  );

  await press(page.getByRole("link", { name: "Line" }));
  await sees("Safe to unplug");
  await station.stop(station.server);
  await sees("No connection to the station. Do not unplug.");
});

test("a quality engineer browses the demo's history", async (t) => {
  const station = await new Station(t).serve("demo", "--serve");
  const page = await openPage(t, station.url);
  const follow = (name) => page.getByRole("link", { name, exact: true }).first().click();
  const sees = (text) => page.getByText(text).first().waitFor();

  await follow("Lots");
  await sees("REJECTED");
  await look(page, "lots");
  await follow("Runs");
  await page.getByLabel("Verdict").selectOption("ERROR");
  await page.getByRole("button", { name: "Search" }).click();
  await page.locator("tbody .PASS").first().waitFor({ state: "detached" });
  await look(page, "runs");
  await page.locator("tbody a").first().click();
  await sees("Record a ruling");
  await look(page, "run");
  await follow("Quality");
  await sees("First-pass yield");
  await look(page, "quality");
  await follow("Contrast ratio");
  await sees("Western Electric signals");
  await look(page, "control-chart");
  await sees("Control limits");
  await page.getByRole("button", { name: "Search" }).click();
  await page.waitForURL(/panel=.*key=contrast/);
  await follow("Gauge R&R");
  await sees("Each operator measures");
  await page.getByLabel("Lot").fill("DEMO-GAUGE");
  await page.getByRole("button", { name: "Study these runs" }).click();
  await sees("Distinct categories");
  await look(page, "gauge");
  await follow("Line");
  await page.getByLabel("More").click();
  await page.getByRole("button", { name: "Light" }).click();
  await page.setViewportSize({ width: 420, height: 800 });
  await page.getByRole("button", { name: "Dark" }).waitFor();
  await new Hands(page).setUp({ Operator: "Ana", Lot: "" });
  await page.getByLabel("Simulate").selectOption("A dead backlight");
  await page.keyboard.press("F2");
  await page.locator(".verdict.FAIL").waitFor();
  await look(page, "narrow");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

test("an operator loads one slot while the others run, and must say which", async (t) => {
  const station = await new Station(t, {
    "panelqc.yaml": "library: library",
    "library/a.yaml": "sequence: held\nsteps: [{include: incoming}, {ask: Done}]",
  }).serve("serve", "--bench", "sim-rack", "--sim-speed", "0");
  const page = await openPage(t, station.url);
  const tile = (number, text) =>
    page
      .locator(".rack button")
      .nth(number - 1)
      .getByText(text)
      .waitFor();
  await page.getByLabel("Operator").fill("Ana");
  await page.getByLabel("Sequence").selectOption("held");
  await tile(4, "Off");
  await page.getByLabel("Scan a panel").focus();
  await page.keyboard.type("A1\n");
  await page.getByText("First choose the slot").first().waitFor();
  await page.keyboard.type("SLOT-2\nA1\n");
  await tile(2, "Needs you");
  await page.getByLabel("Scan a panel").focus();
  await page.keyboard.type("3\nA1\n");
  await page.getByText("being tested in slot 2").waitFor();
  await page.getByLabel("Aged (min)").selectOption("25");
  await page.getByLabel("Simulate").selectOption("A dead backlight");
  await page.getByLabel("Scan a panel").focus();
  await page.keyboard.type("1\nA2\n");
  await tile(1, "FAIL");
  await page.getByLabel("Simulate").selectOption("A typical panel");
  await page.getByLabel("Aged (min)").selectOption("25");
  await page.getByLabel("Scan a panel").focus();
  await page.keyboard.type("4\nA3\n");
  await page.getByRole("button", { name: "Done: go on", disabled: false }).waitFor();
  await page.keyboard.press("Enter");
  await tile(4, "PASS");
  await tile(2, "Do not unplug");
  await look(page, "rack");
  const [run] = station.cli("export", "--serial", "A3");
  assert.equal(run.warm_up_seconds, 300);
  assert.match(run.deviations.join(), /credited with 25 min/);
});

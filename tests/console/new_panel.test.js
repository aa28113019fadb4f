// An engineer takes a scanned datasheet to an approved file, and an operator gets a verdict by it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { atTheLine, lotOf } from "./hands.js";
import { look } from "./station.js";

const writer = new URL("../formats/datasheet/made_up_sheet.py", import.meta.url).pathname;

test("a scan is confirmed, completed, rehearsed and approved, and then fails a bad panel", async (t) => {
  const { station, page, hands } = await atTheLine(t, "brief");
  execFileSync("/usr/bin/python3", [writer, "scan", station.path("AB043.pdf")]);
  const field = (label) => page.getByLabel(label, { exact: true });
  const rehearse = () => hands.submit("Rehearse on the simulated bench");
  const approve = () => hands.submit("Approve it into the library", { Reason: "A new part", "Your name": "Li" });

  await page.goto(`${station.url}#new-panel`);
  await hands.formWith("Read it").locator("[type=file]").setInputFiles(station.path("AB043.pdf"));
  await hands.submit("Read it");
  await hands.sees("How many bits has each colour");
  await hands.sees("Read by OCR");
  assert.equal(await field("limits.contrast Min").inputValue(), "400");
  assert.ok(
    await page
      .locator(".strip img")
      .first()
      .evaluate((picture) => picture.naturalWidth > 0),
  );
  await look(page, "new-panel");

  await field("limits.contrast Min").fill("4,5 ms");
  await rehearse();
  await page.locator("li[data-reason]", { hasText: "limits.contrast" }).waitFor();
  await field("limits.contrast Min").fill("450");
  await rehearse();
  await page.locator(".badge.PASS").first().waitFor();
  await hands.unfold("Report");
  await hands.sees("The panel file has no bits, so 8 stands in.");

  await hands.press("Confirm all that OCR did not read");
  await rehearse();
  await approve();
  await hands.sees("ompare this value with the datasheet, and confirm it.");
  for (const box of await page.locator(".draft [type=checkbox]").all()) {
    await box.check();
  }
  await field("bits Value").fill("8");
  await rehearse();
  await approve();
  await page.locator("li[data-reason*=abs_max]", { hasText: "rails.vdd" }).waitFor();
  assert.ok(!existsSync(station.path("library/AB043.yaml")));
  await field("rails.vdd Absolute maximum").fill("4 V");
  await rehearse();
  await page.locator(".badge.PASS").first().waitFor();
  await look(page, "new-panel-rehearsed");
  await approve();
  await page.getByRole("heading", { name: /AB043/ }).first().waitFor();
  const file = readFileSync(station.path("library/AB043.yaml"), "utf8");
  assert.match(file, /contrast: \{min: 450, typ: 500\} {2}# page 1, by OCR: Contrast ratio/);
  assert.doesNotMatch(file, /draft|unconfirmed/);

  await station.call("api/lots", lotOf("L2", "brief", { panel: "AB043" }));
  await page.goto(`${station.url}#line`);
  await station.inspect({ scan: "N1", lot: "L2", sim_set: { contrast: 430 } });
  await hands.verdict("FAIL");
  await station.inspect({ scan: "N2", lot: "L2" });
  await hands.verdict("PASS");
});

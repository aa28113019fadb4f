// A quality engineer revises a limit, answers a supplier and weighs a plan.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { atTheLine, panel } from "./hands.js";
import { look } from "./station.js";

const panelFile = (least) =>
  `panel: ${panel}\nextends: ${panel}\nlimits: {contrast: {min: ${least}}}\ngrades: {A: {contrast: {min: 480}}, B: {}}\n` +
  "bins: {white: {W1: {contrast: {min: 1}}}}";

const files = {
  "library/panel.yaml": panelFile(400),
  "library/part.yaml": `part: 47\nsupplier: ACME\npanel: ${panel}\nsequences: [brief, held]\nsamples: {held: {sample: 1}}\nsampling: {major: {sample: 3}}`,
};

test("a changed limit goes through its what-if and its approval into a report", async (t) => {
  const { station, page, hands } = await atTheLine(t, "brief", { files });
  await station.inspect({ scan: "ZS001", lot: "L1", sim_set: { contrast: 350 } });
  for (const name of [panel, "brief"]) {
    station.cli("revision", "approve", name, "--by", "Li", "--reason", "As agreed", "--document", "QS-12");
  }
  await page.goto(`${station.url}#revisions`);
  await hands.unfold("Test only by approved files");
  await hands.submit("Save", { Reason: "Audit", "Your name": "Li" });
  await hands.sees("This station tests only by approved files.");

  writeFileSync(station.path("library/panel.yaml"), panelFile(300));
  await page.reload();
  await hands.sees("Changed since its approval");
  await look(page, "revisions");
  await page.getByRole("link", { name: panel, exact: true }).click();
  await page.getByRole("row", { name: "limits.contrast.min 400 300 WIDER" }).waitFor();
  await page.getByRole("row", { name: "ZS001 L1 brief FAIL PASS contrast" }).waitFor();
  await page.getByRole("row", { name: "L1 REJECTED OPEN" }).waitFor();
  await look(page, "revision");

  writeFileSync(station.path("library/panel.yaml"), panelFile(200));
  await hands.submit("Approve", { Reason: "The customer allows it", "Your name": "Li" });
  await hands.sees("has changed since you looked at it");
  writeFileSync(station.path("library/panel.yaml"), panelFile(300));
  await hands.submit("Approve");
  await hands.sees("Revision {0} is approved.", 2);

  const ofOldLot = await station.inspect({ scan: "ZS002", lot: "L1", sim_set: { contrast: 350 } });
  assert.equal(ofOldLot.verdict, "FAIL");
  await page.goto(`${station.url}#line`);
  const { runs } = await station.inspect({ scan: "ZS003", panel, sequence: "brief", sim_set: { contrast: 350 } });
  await hands.sees("Grade {0}", "B");
  await look(page, "graded");
  await page.goto(`${station.url}#run?id=${runs[0].id}`);
  await hands.sees("Revision 2 · QS-12 · Li");
  await page.goto(`${station.url}#quality?key=contrast`);
  await hands.sees("Limits changed");
  await look(page, "limits-changed");
  await page.goto(`${station.url}api/runs/${runs[0].id}/report.html`);
  await page.getByRole("row", { name: new RegExp(`Panel file ${panel} 2 QS-12 Li.*The customer allows it`) }).waitFor();

  writeFileSync(station.path("library/panel.yaml"), panelFile(100));
  await page.goto(`${station.url}#bench`);
  await hands.unfold("Engineering trial");
  await hands.submit("Start the trial", { Model: panel, Sequence: "brief", Serial: "ZS004", "Your name": "Li" });
  await hands.sees("This was an engineering trial.");
});

test("an uploaded limit and a supplier's table are tried on the stored runs", async (t) => {
  const { station, page, hands } = await atTheLine(t, "brief", { files });
  for (const [index, contrast] of [380, 450, 500, 560].entries()) {
    await station.inspect({ scan: `ZS00${index}`, lot: "L1", sim_set: { contrast } });
  }
  const upload = (name, text) =>
    page.locator("[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await page.goto(`${station.url}#what-if`);
  await hands.button("Judge again").waitFor();
  await upload("b.yaml", `panel: B\nextends: panel.yaml\nlimits: {contrast: {min: 480}}`);
  await hands.submit("Judge again");
  await page.getByRole("row", { name: "ZS001 L1 brief PASS FAIL contrast" }).waitFor();
  await look(page, "what-if");
  await upload("b.yaml", `panel: B\nextends: ../panelqc.yaml`);
  await hands.submit("Judge again");
  await hands.sees("there is no file");

  await page.goto(`${station.url}#correlation`);
  await hands.button("Compare this table").waitFor();
  await upload("oqc.csv", "SN,CR,C/R\nZS000,420,1\nZS001,488,1\nZS002,545,1\nZS003,601,1");
  await hands.submit("Compare this table");
  await hands.sees("could be contrast");
  await hands.submit("Compare this table", { "Columns, if asked: one HEADING=KEY on each line": "CR=contrast" });
  await page.getByRole("row", { name: "ZS000 PASS FAIL contrast" }).waitFor();
  await look(page, "correlation");
  await hands.submit("Keep it with lot L1", { "Your name": "Li" });
  await hands.sees("The table is kept with lot {0}, and is in its report.", "L1");
  assert.match(String((await station.call("api/lot/report.html?name=L1")).data), /oqc.csv against our values/);
});

test("the operator is told which tests the panel in hand needs", async (t) => {
  const { station, page, hands } = await atTheLine(t, "brief", { files });
  await station.call("api/lots", { lot: "L2", part: "47", size: 50 });
  await station.call("api/slots/1/start", { scan: "ZS001", lot: "L2" });
  await hands.sees("This panel takes: {0}", "brief → held");
  const { question } = await station.slotWhen((slot) => slot.question);
  await station.call("api/slots/1/answer", { question: question.id });
  await hands.verdict("PASS");
  assert.deepEqual((await station.inspect({ scan: "ZS002", lot: "L2" })).sequences, ["brief"]);
  await page.goto(`${station.url}#lot?name=L2`);
  await page.getByRole("row", { name: "Sequence held Fixed sample 1 0 1 1 0 ✓ ACCEPTED" }).waitFor();
  await look(page, "own-sample");
  await page.getByRole("link", { name: "Inspection plan", exact: true }).click();
  await hands.sees("A lot of 50 takes");
  await look(page, "plan");
});

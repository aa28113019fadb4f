// The bench's own steps, a pinned program and a printer, as an operator meets them.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { test } from "node:test";
import { atTheLine } from "./hands.js";
import { look } from "./station.js";

const sim = readFileSync(new URL("../../station/benches/sim.yaml", import.meta.url), "utf8");
const gap = (value) => `echo '{"key": "gap", "value": ${value}}'`;

test("the line shows a refusal and a failed lamp, holds a lot to its program, and prints a box label", async (t) => {
  const labels = [];
  const printer = createServer(async (socket) => labels.push(Buffer.concat(await socket.toArray()).toString()));
  await once(printer.listen(0, "127.0.0.1"), "listening");
  t.after(() => printer.close());
  const at = `TCPIP::127.0.0.1::${printer.address().port}::SOCKET`;
  const files = {
    "b.yaml": `${sim.replace("rails:", `  labels: {driver: zpl, at: "${at}"}\nrails:`)}
before: [{if: {when: serial == ZS002, then: [{refuse: "{serial} is on <b>hold</b>."}]}}]
after: [{exec: {run: [sh, lamp.sh]}}, print]`,
    "lamp.sh": "head -n 1 | grep -q ZS001 || { echo The lamp is unplugged. >&2; exit 1; }",
    "library/gap.sh": gap(0.3),
    "library/gap.yaml": "sequence: gap\nsteps: [power_on, {exec: {run: [sh, gap.sh], yields: {gap: {max: 0.5}}}}]",
  };
  const { station, page, hands } = await atTheLine(t, "gap", { bench: "b.yaml", files });
  await hands.scan("ZS001");
  await hands.sees("Put it with the good panels.");

  await hands.scan("ZS002");
  await hands.verdict("NOT-TESTED");
  await hands.sees("ZS002 is on <b>hold</b>.");
  await hands.sees("Safe to unplug");
  await look(page, "turned-away");

  await hands.scan("ZS003");
  await hands.sees("The lamp is unplugged.");
  await hands.verdict("PASS");
  await look(page, "after-failed");

  writeFileSync(station.path("library/gap.sh"), gap(0.1));
  await hands.scan("ZS004");
  await hands.sees("is no longer as it was when its lot was opened");
  assert.deepEqual(
    station
      .cli("runs")
      .map(({ serial, verdict }) => `${serial} ${verdict}`)
      .sort(),
    ["ZS001 PASS", "ZS003 PASS", "ZS004 ERROR"],
  );

  station.cli("lot", "hold", "L1", "--by", "Li", "--reason", "Wet box");
  await page.goto(`${station.url}#lot?name=L1`);
  await hands.button("Print the label").click();
  await hands.sees("The label has been sent to the printer.");
  await look(page, "box-label-sent");
  const words = () => labels.map((label) => /\^FD(SIMULATED \w+)/.exec(label)[1]);
  await station.slotWhen(() => labels.length === 4);
  assert.deepEqual(words(), ["SIMULATED PASS", "SIMULATED PASS", "SIMULATED ERROR", "SIMULATED HOLD"]);
});

// scripts/pictures runs this. It borrows the test runner for its tidying up.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Hands } from "./hands.js";
import { Station, launchBrowser, openPage, pause } from "./station.js";

const picture = (name) => fileURLToPath(new URL(`../../docs/pictures/${name}`, import.meta.url));
const panel = "B156XTN04.1";

const sizes = { weight: 395, length: 359.5, width: 223.8, thickness: 3.6 };

const text = (x, y, words, more = "") => `<text x="${x}" y="${y}" ${more}>${words}</text>`;
const box = (x, y, width, height, fill = "#eef2f7") =>
  `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="4" fill="${fill}" stroke="#334"/>`;

function saveDrawing(name, width, height, shapes) {
  const head = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="13" text-anchor="middle">`;
  writeFileSync(
    picture(name),
    [head, `<rect width="100%" height="100%" fill="white"/>`, ...shapes, "</svg>\n"].join("\n"),
  );
}

test("the wiring of the tutorial's bench", () => {
  const instruments = [
    ["Supply", "psu", "LAN", ["channel 1: VDD", "channel 2: VLED", "channel 3: enable and PWM"]],
    ["Pattern generator", "video", "serial", ["video and EDID"]],
    ["Light meter", "meter", "USB", ["its probe, on the glass"]],
    ["Oscilloscope", "scope", "LAN", ["channel 1: a photodiode"]],
  ];
  const wire = (from, to, y, label, colour) => [
    `<path d="M${from} ${y}H${to}" stroke="${colour}" stroke-width="2"/>`,
    text((from + to) / 2, y - 6, label),
  ];
  const shapes = [box(10, 10, 110, 340), text(65, 175, "The PC"), text(65, 193, "runs panelqc")];
  shapes.push(box(600, 10, 150, 340, "#fffbe6"), text(675, 175, "The panel"), text(675, 193, "on its fixture"));
  instruments.forEach(([kind, name, link, leads], row) => {
    const y = 45 + 90 * row;
    shapes.push(box(210, y - 35, 160, 70), text(290, y - 3, kind), text(290, y + 15, name, 'font-family="monospace"'));
    shapes.push(...wire(120, 210, y, link, "#889"));
    leads.forEach((lead, index) =>
      shapes.push(...wire(370, 600, y + 4 + 23 * (index - (leads.length - 1) / 2), lead, "#b33")),
    );
  });
  saveDrawing("wiring.svg", 760, 360, shapes);
});

test("the points, a report and the power order", async (t) => {
  const station = new Station(t);
  const run = (sequence, ...more) =>
    station.inspectOne(sequence, "--panel", panel, "--bench", "sim", "--serial", "ZK4A2100317", ...more);
  const failed = run("incoming", "--sim-set", "contrast=280", "--sim-set", "uniformity_13=1.68", "--operator", "Ana");
  const qualified = run("qualification");

  const maps = station.cli("export", failed.id, "--raw")[0].traces.filter(({ kind }) => kind === "luminance_map");
  const shapes = maps.flatMap(({ x: [width], y: [height], marks }, index) => {
    const left = 20 + index * (width + 40);
    return [
      box(left, 30, width, height, "#fffbe6"),
      text(left + width / 2, 20, `${marks.length} points`),
      ...[1, 2, 3].map(
        (n) =>
          `<path d="M${left + (n * width) / 4} 30v${height}M${left} ${30 + (n * height) / 4}h${width}" stroke="#bbb" stroke-dasharray="3"/>`,
      ),
      ...marks.map(({ x, y }) => `<circle cx="${left + x}" cy="${30 + y}" r="5" fill="#b33"/>`),
    ];
  });
  saveDrawing("points.svg", 2 * maps[0].x[0] + 80, maps[0].y[0] + 50, shapes);

  const page = await (await launchBrowser(t)).newPage({ viewport: { width: 980, height: 720 } });
  await page.goto(pathToFileURL(station.path(failed.reports[0])).href);
  await page.screenshot({ path: picture("report.png") });
  await page.goto(pathToFileURL(station.path(qualified.reports[0])).href);
  await page.locator("section.timings").screenshot({ path: picture("power-order.png") });
});

test("the console", async (t) => {
  const station = await new Station(t).serve("demo", ".", "--serve", "--bench", "sim-rack");
  const lot = { lot: "PO-2417", supplier: "Harbour Displays", panel, size: 500, aql: 0.65 };
  await station.call("api/lots", { ...lot, sequences: ["cosmetic"] });
  const page = await openPage(t, station.url);
  await page.setViewportSize({ width: 1280, height: 800 });
  const shoot = (name) => page.screenshot({ path: picture(`console-${name}.png`) });
  const start = async (slot, body) => {
    await station.slotWhen(({ state }) => state !== "securing", {}, slot);
    await station.call(`api/slots/${slot}/start`, { scan: `ZK4A210040${slot}`, operator: "Ana", panel, ...body });
  };
  const show = async (slot, words) => {
    await page
      .locator(".rack button")
      .nth(slot - 1)
      .click();
    await page.getByText(words).locator("visible=true").first().waitFor();
  };
  await new Hands(page).setUp({ Operator: "Ana", Lot: lot.lot });
  await start(1, { lot: lot.lot });
  await start(2, { sequence: "quick" });
  await start(3, { sequence: "quick", sim_set: { white_y: 0.37 } });
  await start(4, { sequence: "quick", sim_set: { ambient_light: 5 } });
  await show(4, "not to blame");
  await shoot("error");
  await show(3, "Set it aside");
  await shoot("rack");
  await show(1, "Weight?");
  for (let slot; (slot = await station.slotWhen(({ question }) => question)).question.form.type !== "defects";) {
    await station.call("api/slots/1/answer", { question: slot.question.id, value: sizes[slot.question.topic] });
  }
  await page.getByLabel("Kind").fill("bright 96 58");
  await page.keyboard.press("Enter");
  await page.getByText("Mark 1 is recorded").waitFor();
  await page.getByLabel("Kind").fill("scratch 250 130");
  await shoot("defects");
  await page.getByRole("button", { name: "中文" }).click();
  await page.getByRole("button", { name: "English" }).waitFor();
  await show(4, "环境不够暗");
  await shoot("chinese");
  await pause(700); // Any sooner, this click would count as the second half of the last.
  await page.getByRole("button", { name: "English" }).click();
  await page.goto(`${station.url}#overview`);
  await page.getByText("Overdue requests").first().waitFor();
  await shoot("to-do");
  await page.goto(`${station.url}#quality?key=contrast&panel=B140RTN02.1`);
  await page.getByText("Western Electric signals").first().waitFor();
  await shoot("control-chart");
});

test("a new panel", async (t) => {
  const station = await new Station(t).serve("serve", "--bench", "sim");
  const writer = fileURLToPath(new URL("../formats/datasheet/made_up_sheet.py", import.meta.url));
  execFileSync("/usr/bin/python3", [writer, "scan", station.path("AB043.pdf")]);
  const page = await openPage(t, station.url);
  await page.setViewportSize({ width: 1280, height: 560 });
  await page.goto(`${station.url}#new-panel`);
  await page.locator("[type=file]").setInputFiles(station.path("AB043.pdf"));
  await new Hands(page).submit("Read it");
  await page.getByLabel("limits.contrast Confirmed").check();
  await page.locator("li", { hasText: "limits.contrast" }).evaluate((item) => item.scrollIntoView());
  await page.screenshot({ path: picture("console-new-panel.png") });
});

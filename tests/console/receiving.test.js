import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { addAccounts } from "./hands.js";
import { Station, look, openPage } from "./station.js";

const files = {
  "panelqc.yaml": "library: library\nsuppliers: [AUO, BOE]",
  "library/part.yaml":
    "part: 4711-08\nsupplier: Auo\npanel: B156XTN04.1\nsequences: [brief]\nsampling: {major: {accept_on_zero: I}}",
  "library/brief.yaml": "sequence: brief\nsteps: [power_on, lit, contrast]",
};
const python = (station, code) =>
  execFileSync("/usr/bin/python3", ["-c", `import openpyxl\n${code}`], { cwd: station.folder }).toString();
const pdfText = (bytes, ...pages) =>
  execFileSync("pdftotext", ["-layout", ...pages, "-", "-"], { input: bytes }).toString();

test("from a supplier's workbook, through a rejection, a hold, a sort and a return, to the supplier's report", async (t) => {
  const station = new Station(t, files);
  python(
    station,
    `b = openpyxl.Workbook(); s = b.active; s.append(["PACKING LIST"]); s.append([]); s.append(["Carton No.", "Serial No."])
for i in range(8): s.append([f"K{i // 2 + 1}" if i % 2 == 0 else None, f"AU24{i:04}"])
for i in range(4): s.merge_cells(f"A{4 + 2 * i}:A{5 + 2 * i}")
b.save("list.xlsx")`,
  );
  addAccounts(station);
  await station.serve("serve", "--bench", "sim", "--sim-speed", "0");
  const page = await openPage(t, station.url);
  await page.evaluate(() => {
    window.notes = [];
    window.OscillatorNode.prototype.start = function () {
      window.notes.push(this.frequency.value);
    };
    window.OscillatorNode.prototype.stop = () => {};
  });
  const sees = (text) => page.getByText(text).locator("visible=true").first().waitFor();
  const scan = (text) => page.keyboard.type(`${text}\n`);
  // The choice of a simulated panel stands for picking a real one up. All else is the scanner.
  async function inspect(serial, isGood) {
    await page.getByLabel("Simulate").selectOption({ index: isGood ? 0 : 1 });
    await scan(serial);
    await page.getByRole("heading", { name: serial }).waitFor();
    await page.locator(isGood ? ".verdict.PASS" : ".verdict.FAIL").waitFor();
  }
  async function decide(kind, reason, badge = "BADGE-ENG-7") {
    const form = page.locator("form", { has: page.getByLabel("Quantity") });
    await form.locator("button.primary:enabled").waitFor();
    await form.getByLabel("Disposition").selectOption(kind);
    await form.getByLabel("Reason").fill(reason);
    await form.getByLabel("Or scan your badge").focus();
    await scan(badge);
  }

  await page.getByLabel("Scan your badge").waitFor();
  await look(page, "badge");
  await scan("BADGE-ENG-7");
  await page.getByRole("link", { name: "Li", exact: true }).waitFor();
  await page.getByRole("link", { name: "Lots" }).click();
  await page.getByText("Receive a delivery").click();
  const receiving = page.locator("form", { has: page.getByLabel("Part number") });
  await receiving.getByLabel("Lot", { exact: true }).fill("D-1");
  await receiving.getByLabel("Packing list").setInputFiles(station.path("list.xlsx"));
  await look(page, "receive");
  await receiving.getByRole("button", { name: "Receive" }).click();
  await sees("Boxes to open");
  const { drawn, supplier } = station.cli("lot", "show", "D-1");
  assert.equal(supplier, "AUO");
  assert.equal(drawn.length, 5);
  drawn.forEach(({ serial, box }) => assert.equal(box, `K${Math.floor(Number(serial.slice(4)) / 2) + 1}`));
  const sample = drawn.map(({ serial }) => serial);
  const rest = Array.from({ length: 8 }, (_, i) => `AU24000${i}`).filter(
    (serial) => !sample.slice(0, 2).includes(serial),
  );

  await page.getByRole("link", { name: "Test this lot" }).click();
  await page.getByLabel("Scan a panel").waitFor();
  await sees("Safe to unplug");
  await scan("BADGE-OPR-1");
  await page.getByRole("link", { name: "Ana", exact: true }).waitFor();
  await scan("LOT D-1");
  await scan(rest.find((serial) => !sample.includes(serial)));
  await sees("This panel is not in the sample");
  await look(page, "not-drawn");
  await inspect(sample[0], true);
  await inspect(sample[1], false);
  await sees("REJECTED");
  assert.deepEqual(await page.evaluate(() => window.notes), [880, 0, 880, 0, 880, 660, 990, 220, 220, 165]);

  await page.getByRole("link", { name: "Lot D-1" }).click();
  await decide("hold", "Low contrast in the sample");
  await sees("held");
  await decide("sort", "The line needs them", "BADGE-OPR-1");
  await sees("This needs an engineer, and Ana is an operator");
  await decide("sort", "The line needs them");
  await sees("1 passed, 1 failed, 6 left to test");
  await page.getByRole("link", { name: "Test this lot" }).click();
  await page.getByLabel("Scan a panel").waitFor();
  await sees("Safe to unplug");
  for (const serial of rest) {
    await inspect(serial, serial !== rest[2]);
  }
  await sees("6 passed, 2 failed, 0 left to test");
  await look(page, "sorting");

  await page.getByRole("link", { name: "Lot D-1" }).click();
  await decide("release", "Good in the sort");
  await page.getByRole("cell", { name: "Good in the sort" }).waitFor();
  await decide("return", "RMA 77");
  await sees("split");
  await page.getByText("Request corrective action").click();
  await page.getByLabel("What the supplier must do").fill("Find why <b>contrast</b> is low");
  await page.getByLabel("Due", { exact: true }).fill("2031-01-15");
  await page.locator("details[open]").getByLabel("Or scan your badge").focus();
  await scan("BADGE-ENG-7");
  await page.getByRole("cell", { name: "Find why <b>contrast</b> is low" }).waitFor();
  await page.locator("summary", { hasText: "Sign the report" }).click();
  await page.locator("details[open]").getByLabel("Or scan your badge").focus();
  await scan("BADGE-ENG-7");
  await sees("Signed as REJECTED and split");
  await look(page, "disposition");

  const fetched = async (link) => (await page.request.get(station.url + (await link.getAttribute("href")))).body();
  const report = await fetched(page.getByRole("link", { name: "Report (PDF)" }));
  assert.match(
    pdfText(report, "-l", "1"),
    new RegExp(`REJECTED[^]*MIL-STD-1916, VL I[^]*${sample[1]}.*Contrast ratio +2[78]\\d.*±.*≥ 300 .*§ 2.2`),
  );
  assert.match(
    pdfText(report),
    new RegExp(
      `Return +2 +AU\\d+, AU\\d+ +Li[^]*2031-01-15[^]*${rest[2]}[^]*Calibration due[^]*warm-up[^]*Ana[^]*Sign-off`,
    ),
  );
  assert.match(
    pdfText(await fetched(page.getByRole("link", { name: "Box label" }).first())),
    /RETURN TO SUPPLIER\s+2 of 8 panels/,
  );
  writeFileSync(station.path("lot.xlsx"), await fetched(page.getByRole("link", { name: "Report (XLSX)" })));
  assert.match(
    python(station, "print([c.value for c in openpyxl.load_workbook('lot.xlsx')['Failed panels'][2]])"),
    /'Contrast ratio', 2[78][\d.]+, /,
  );
  assert.equal(station.cli("lot", "show", "D-1").classes[0].tested, 2);
  assert.equal(station.cli("verify").ok, true);

  await page.getByRole("link", { name: "Quality" }).click();
  await page.getByRole("link", { name: "Suppliers" }).click();
  await page.getByRole("cell", { name: "500000", exact: true }).first().waitFor();
  await look(page, "scorecard");
  await page.getByRole("link", { name: "Find" }).click();
  await sees("Find a panel");
  await scan(sample[1].slice(3));
  await sees("return × 2 (with this panel): RMA 77");
  await look(page, "history");
  await page.getByRole("button", { name: "繁體" }).click();
  await sees("退貨 × 2");
  await look(page, "traditional");
});

test("every route, against every role", async (t) => {
  const tokens = "view_token: 0123456789abcdef\noperate_token: fedcba9876543210\n";
  const station = new Station(t, { ...files, "panelqc.yaml": tokens + files["panelqc.yaml"] });
  const { id } = station.inspectOne("quick", "--panel", "B156XTN04.1", "--bench", "sim", "--serial", "S1");
  addAccounts(station);
  await station.serve("serve", "--bench", "sim");
  const session = async (credentials) => {
    const response = await fetch(`${station.url}api/sign-in`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(credentials),
    });
    return { Cookie: response.headers.get("set-cookie").split(";")[0] };
  };
  const [operator, engineer, administrator] = [
    { badge: "BADGE-OPR-1" },
    { badge: "BADGE-ENG-7" },
    { by: "Ada", password: "ada's secret" },
  ];
  // Each may do all that the one before may. An engineer who does not sign afresh may do only an operator's work.
  const callers = [
    ["anybody", {}, {}],
    ["viewer", { Authorization: "Bearer 0123456789abcdef" }, {}],
    ["operator", { Authorization: "Bearer fedcba9876543210" }, { by: "Li" }],
    ["operator", await session(operator), operator],
    ["operator", await session(engineer), {}],
    ["engineer", await session(operator), engineer],
    ["administrator", await session({ name: "Ada", password: "ada's secret" }), administrator],
  ];
  const ranks = ["anybody", "viewer", "operator", "engineer", "administrator"];
  const lot = { lot: "none", reason: "x" };
  const requests = [
    ...["", "health"].map((path) => ["anybody", path]),
    ...["en", "zh_CN", "zh_TW"].flatMap((name) =>
      ["messages", "terms"].map((kind) => ["anybody", `${kind}/${name}.json`]),
    ),
    ["anybody", "api/sign-in", { token: "wrong" }],
    ...[
      "",
      "/station",
      "/slots",
      "/slots/1",
      "/events",
      "/lots",
      "/lot",
      "/lot/report.xlsx",
      "/lot/label.pdf",
      "/runs",
      `/runs/${id}`,
      `/runs/${id}/attachments/1`,
      "/scorecard",
      "/serials",
      "/panel",
      "/export",
      "/stats",
      "/gauge",
      "/overview",
      "/bench",
      "/warm-up/models",
      "/warm-up/model",
      "/revisions",
      "/revision",
      "/correlation",
      "/plan",
    ].map((path) => ["viewer", `api${path}`]),
    ["viewer", "metrics"],
    ...["gauge", "rejudge", "correlation"].map((name) => ["viewer", `api/${name}`, {}]),
    ...["draft", "draft/rehearsal"].map((path) => ["operator", `api/${path}`, {}]),
    [
      "engineer",
      "api/draft/approval",
      { name: "none", entries: [{ path: "bits", value: "8" }], reason: "x" },
      "signed",
    ],
    ["operator", "api/lot/tables", {}],
    ["engineer", "api/revisions", { name: "quick", digest: "0000", reason: "x" }, "signed"],
    ["engineer", "api/revisions/rule", { required: true }, "signed"],
    ["administrator", "api/revisions/rule", { required: false }, "signed"],
    ["engineer", "api/slots/1/trial", { panel: "B156XTN04.1", sequence: "quick", scan: "T1", job: 99 }, "signed"],
    ["operator", "api/accounts"],
    ["operator", "api/slots/1/start", { scan: "S2", lot: "none" }],
    ...["answer", "photograph", "abort", "power-off", "check"].map((action) => [
      "operator",
      `api/slots/1/${action}`,
      {},
    ]),
    ["operator", "api/lot/label/print", { lot: "none" }],
    ["operator", "api/lots", { part: "none" }, "signed"],
    ["operator", "api/lot/dispositions", { ...lot, kind: "hold" }, "signed"],
    ["engineer", "api/lots", { panel: "B156XTN04.1", supplier: "AUO", full: true }, "signed"],
    ["engineer", "api/lots", { part: "4711-08", severity: "reduced" }, "signed"],
    ["engineer", "api/lot/packing-list", { ...lot, packing_list: btoa("S1"), packing_list_name: "l.csv" }, "signed"],
    ...["release", "concession", "sort", "return", "scrap", "cancel"].map((kind) => [
      "engineer",
      "api/lot/dispositions",
      { ...lot, kind },
      "signed",
    ]),
    ...["request", "answer", "sign-off"].map((kind) => [
      "engineer",
      "api/lot/entries",
      { lot: "none", kind },
      "signed",
    ]),
    ...["void", "concession", "scrap"].map((kind) => [
      "engineer",
      "api/rulings",
      { run: id, kind, reason: "x" },
      "signed",
    ]),
    ["operator", "api/warm-up/models", {}],
    ["engineer", "api/warm-up/approvals", { model: 1 }, "signed"],
    ["engineer", "api/slots/1/by-hand", { panel: "B156XTN04.1", job: 99 }, "signed"],
    ...["commissioning", "golden_reference"].map((purpose) => [
      "engineer",
      "api/slots/1/prove",
      { purpose, panel: "B156XTN04.1", scan: "GOLD1", job: 99 },
      "signed",
    ]),
    ["administrator", "api/accounts", { name: "Nobody", enabled: true }, "signed"],
  ];

  for (const { method, pattern, needs } of (await station.call("api", undefined, callers[1][1])).json) {
    const isTried = requests.some(
      ([, path, body]) => (body ? "POST" : "GET") === method && new RegExp(`^${pattern}$`).test(`/${path}`),
    );
    assert.ok(
      isTried || (needs === "none" && /^[\w/]+\.(m?js|css)$/.test(pattern)),
      `${method} ${pattern} is not tried`,
    );
  }
  for (const [least, path, body, isSigned] of requests) {
    for (const [rank, headers, credentials] of callers) {
      const sent = body && { method: "POST", body: JSON.stringify({ ...body, ...(isSigned ? credentials : {}) }) };
      const response = await fetch(station.url + path, {
        ...sent,
        headers: { ...headers, "Content-Type": "application/json" },
      });
      await response.body.cancel();
      const isAllowed = ranks.indexOf(rank) >= ranks.indexOf(least);
      assert.ok(
        (isAllowed ? [200, 400, 409] : [401, 403]).includes(response.status),
        `${rank}, ${path} ${JSON.stringify(body)}: ${response.status}`,
      );
    }
  }
  assert.deepEqual(
    station.cli("export")[0].rulings.map(({ by }) => by),
    ["Li", "Li", "Li"],
  );
});

// A manager reads the whole plant, from a console that has only its PostgreSQL database.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Hands, library, panel } from "./hands.js";
import { Station, look, openPage } from "./station.js";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

// PostgreSQL refuses to run as root.
async function startPostgres(t) {
  const folder = mkdtempSync(join(tmpdir(), "panelqc-"));
  chmodSync(folder, 0o777);
  const tools = join("/usr/lib/postgresql", readdirSync("/usr/lib/postgresql").sort().at(-1), "bin");
  const options = { cwd: folder, stdio: "ignore", ...(process.getuid() === 0 && { uid: 65534, gid: 65534 }) };
  const port = await freePort();
  execFileSync(join(tools, "initdb"), ["-D", "data", "-U", "qc", "-A", "trust", "-E", "UTF8", "--no-sync"], options);
  execFileSync(join(tools, "pg_ctl"), ["start", "-D", "data", "-o", `-h 127.0.0.1 -p ${port} -k ''`], options);
  const stop = () => spawnSync(join(tools, "pg_ctl"), ["stop", "-D", "data", "-m", "immediate"], options);
  t.after(() => {
    stop();
    rmSync(folder, { recursive: true });
  });
  return { url: `postgresql://qc@127.0.0.1:${port}/postgres`, stop };
}

test("the plant's console shows each station, the lots with alerts, and a serial's history", async (t) => {
  const postgres = await startPostgres(t);
  const station = new Station(t, {
    ...library,
    "panelqc.yaml": `library: library\nbench: sim\nplant: ${postgres.url}`,
  });
  const inspect = (contrast, ...more) =>
    station.inspectOne("brief", "--panel", panel, "--serial", "ZS001", "--sim-set", `contrast=${contrast}`, ...more);
  inspect(200, "--db", "next.db");
  station.cli("sync", "--db", "next.db");
  const lot = ["--supplier", "<b>ACME", "--panel", panel, "--sequence", "brief", "--size", "1"];
  station.cli("lot", "open", "L1", ...lot, "--full", "--simulated");
  inspect(600, "--lot", "L1");
  station.cli("sync");
  await station.serve("plant", "serve");

  const page = await openPage(t, station.url);
  const hands = new Hands(page);
  await page.getByRole("row", { name: /L1.*<b>ACME.*ZS001/ }).waitFor();
  await look(page, "plant");
  await page.goto(`${station.url}#panel`);
  await page.locator("[autofocus]").waitFor();
  await hands.scan("zs001");
  await page.getByRole("row", { name: /FAIL.*contrast/ }).waitFor();
  await page.getByRole("row", { name: /L1.*PASS/ }).waitFor();
  await look(page, "plant-history");
  assert.equal((await station.call("api/slots/1/start", { scan: "ZS002" })).status, 404);

  await page.goto(`${station.url}#plant`);
  await page.locator("header button", { hasText: "繁" }).click();
  await page.getByRole("row", { name: /L1.*放行/ }).waitFor();
  await look(page, "plant-zh_TW");
  postgres.stop();
  await page.reload();
  await page.getByRole("alert").waitFor();
  await look(page, "plant-unreachable");
});

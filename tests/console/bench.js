// What watchers cost a run, and what a thousand panels cost the process.
import { readFileSync, readdirSync } from "node:fs";
import { connect } from "node:net";
import { Station, pause } from "./station.js";

const cleanups = [];
const scope = { after: (cleanup) => cleanups.push(cleanup) };
const panel = "B156XTN04.1";
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

async function watchers() {
  const files = {
    "panelqc.yaml": "library: lib",
    "lib/a.yaml": "sequence: cold\nsteps: [{include: {file: incoming, with: {warm_up: 0 s}}}]",
  };
  const station = new Station(scope, files);
  await station.start(["sim", "--panel", panel, "--instant", "--write-bench", "bench.yaml"], /is running/);
  await station.serve("serve", "--bench", "bench.yaml");
  const seconds = { 0: [], 20: [] };
  for (let round = 0; round < 18; round++) {
    const count = round % 2 === 0 ? 0 : 20;
    const streams = Array.from({ length: count }, () => connect(new URL(station.url).port, "127.0.0.1"));
    streams.forEach((stream) => stream.write("GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n"));
    streams.slice(1).forEach((stream) => stream.resume());
    const { runs } = await station.inspect({ scan: `S${round}`, panel, sequence: "cold" });
    seconds[count].push((await station.call(`api/runs/${runs[0].id}`)).json.station_seconds);
    streams.forEach((stream) => stream.destroy());
    await pause(500);
  }
  const [alone, watched] = [median(seconds[0]), median(seconds[20])];
  console.log("A run on loopback wires, alone and with twenty streams, one stalled. The budget is 1.02 times.");
  console.log(`  ${alone.toFixed(3)} s  ${watched.toFixed(3)} s  (${(watched / alone).toFixed(3)} times)`);
}

async function shift() {
  const station = await new Station(scope).serve("serve", "--bench", "sim", "--sim-speed", "0");
  await station.call("api/lots", { lot: "L", supplier: "S", panel, size: 1000, full: true });
  console.log("One console, after so many simulated runs of incoming with their reports.");
  for (let count = 1; count <= 1000; count++) {
    await station.inspect({ scan: `S${count}`, lot: "L" });
    if ([100, 500, 1000].includes(count)) {
      await pause(2000);
      const entries = (name) => readdirSync(`/proc/${station.server.pid}/${name}`).length;
      const megabytes = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${station.server.pid}/status`))[1] / 1024;
      console.log(`  ${count}: ${megabytes.toFixed(1)} MB, ${entries("task")} threads, ${entries("fd")} open files`);
    }
  }
}

try {
  await watchers();
  await shift();
} finally {
  await Promise.all(cleanups.map((cleanup) => cleanup()));
}

#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/format.h>

#include "db/plant/enquiries.hpp"
#include "tests/bench/bench.hpp"
#include "tests/support/plant.hpp"

namespace panelqc::test {

void bench_rejudge() {
  fmt::print("Judging runs of quick again. The budget is twice the time of their export as CSV, in flat memory.\n");
  for (const int runs : {10'000, 100'000}) {
    const Folder folder;
    const auto database = folder.path("panelqc.db");
    panelqc(folder, {"run", "quick", "--panel", "B156XTN04.1", "--bench", "sim", "--serial", "S"});
    multiply_runs(database, runs - 1, 1e-7);
    SQLite::Database{database, SQLite::OPEN_READWRITE}.exec(
        "DROP TRIGGER sources_no_insert; INSERT INTO sources SELECT number, kind, name, text FROM runs CROSS JOIN "
        "sources "
        "ON run = 1 WHERE number > 1");
    // The values of the copies grow with their number, so this limit fails the last few thousand of 100,000.
    folder.write("b.yaml", "panel: B156XTN04.1\nextends: B156XTN04.1\nlimits: {white_x: {max: 0.316}}");
    const auto exporting = cost_of({"export", "--db", database, "-o", "runs.csv"}, 3);
    const auto judging = cost_of({"rejudge", "--db", database, "--panel", folder.path("b.yaml"), "--json"}, 3);
    fmt::print("  {:>6} runs  {:.2f} s, {:.2f} times the export, in {:.1f} MB\n", runs, judging.time.count(),
               judging.time / exporting.time, judging.megabytes);
  }
}

// Twenty stations share the runs, in lots of 80. One lot in fifty has an alert.
void bench_plant() {
  fmt::print("The plant's pages (ms). The budget is 1,000 with a million runs.\n     Runs  The plant  One serial\n");
  const PlantServer server;
  for (const int runs : {100'000, 1'000'000}) {
    const Folder folder;
    const auto name = fmt::format("plant{}", runs);
    server.sql("CREATE DATABASE " + name);
    panelqc(folder, {"run", "quick", "--panel", "B156XTN04.1", "--bench", "sim", "--serial", "S"});
    panelqc(folder, {"sync", "--to", server.url(name)});
    server.sql(fmt::format(R"(
      INSERT INTO cursors SELECT md5(i::text), 0, '', now() FROM generate_series(0, 19) i;
      INSERT INTO runs (id, station, started_at, finished_at, serial, panel, sequence, bench, lot, operator, simulated,
                        verdict, station_seconds, warm_up_seconds, decision, endured, seal)
      SELECT md5(i::text), md5((i / 80 % 20)::text), now() - i * interval '20 s', now(), 'S' || (i * 7919::bigint % 1000003), 'P',
             'incoming', 'b' || i / 80 % 20, 'L' || i / 80, '', false, CASE i % 200 WHEN 0 THEN 'FAIL' ELSE 'PASS' END, 0, 0,
             'simple', 0, '' FROM generate_series(1, {0}) i;
      INSERT INTO lots (token, station, name, supplier, panel, size, purchase_order, simulated, resubmitted, opened_at, opened_by)
      SELECT 't' || i, md5((i % 20)::text), 'L' || i, 'Supplier ' || i % 12, 'P', 1000, '', false, false,
             now() - i * interval '1600 s', '' FROM generate_series(0, {0} / 80) i;
      INSERT INTO lot_plans SELECT token, 'major', 0.65, 'normal', 80, 1, 2 FROM lots;
      INSERT INTO lot_decisions SELECT token, 'major', 1, 'ACCEPTED', now() FROM lots;
      INSERT INTO lot_remarks (lot, alerts, text) SELECT token, (name LIKE '%00' OR name LIKE '%50')::int, 'An alert.' FROM lots;
      ANALYZE)",
                           runs),
               name);
    const auto url = server.url(name);
    const auto whole = median_time(5, [&] { static_cast<void>(view_of_plant(url, {}).stations.at(19)); });
    const auto serial = median_time(5, [&] { static_cast<void>(history_at_plant(url, "s7919", {}).at(0)); });
    fmt::print("  {:>7}  {:>9.0f}  {:>10.0f}\n", runs, whole / 1ms, serial / 1ms);
  }
}

}  // namespace panelqc::test

#include <fmt/format.h>

#include "tests/bench/bench.hpp"
#include "tests/support/plant.hpp"

namespace panelqc::test {

// COPY loads the same rows from files into the same tables, with their indexes.
void bench_sync() {
  fmt::print("Syncing runs of quick to PostgreSQL. The goal is half the rate of COPY, in flat memory.\n");
  const PlantServer server;
  for (const int runs : {10'000, 100'000}) {
    const Folder folder;
    const auto synced = fmt::format("synced{}", runs);
    const auto copied = fmt::format("copied{}", runs);
    const auto sync = [&](const std::string& database) {
      server.sql("CREATE DATABASE " + database);
      server.sql("CHECKPOINT");
      return cost_of({"sync", "--db", folder.path("panelqc.db"), "--to", server.url(database)}, 1);
    };
    panelqc(folder, {"run", "quick", "--panel", "B156XTN04.1", "--bench", "sim", "--serial", "S"});
    sync(copied);
    multiply_runs(folder.path("panelqc.db"), runs - 1);
    const auto cost = sync(synced);
    Seconds copying{};
    for (const auto* table : {"events", "runs", "measurements", "readings", "notes"}) {
      server.sql(fmt::format("\\copy {} TO '{}'", table, folder.path(table)), synced);
      server.sql(fmt::format("TRUNCATE {}; CHECKPOINT", table), copied);
      copying +=
          median_time(1, [&] { server.sql(fmt::format("\\copy {} FROM '{}'", table, folder.path(table)), copied); });
      copying -= median_time(3, [&] { server.sql("SELECT 1", copied); });
    }
    fmt::print("  {:>6} runs  {:.0f} a second, {:.2f} times the rate of COPY, in {:.1f} MB\n", runs,
               runs / cost.time.count(), copying / cost.time, cost.megabytes);
  }
}

}  // namespace panelqc::test

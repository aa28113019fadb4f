#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "core/record/record.hpp"

namespace panelqc {

// A run's place in one station's database.
enum class RunNumber : std::int64_t {};

// An empty field matches every run, and letter case does not matter.
struct RunFilter {
  std::string serial;
  std::string panel;
  std::string lot;
  std::string verdict;
  std::string sequence;
  std::string supplier;
  std::string from;  // Both ends are inclusive. Each is the start of a time in UTC, such as its day.
  std::string to;
  std::optional<bool> simulated;
  std::string bench;
  int slot{};
};

struct Page {
  int size{};
  std::string before;  // The id of the last run of the page before, if any.
};

// The hash is written in hexadecimal.
[[nodiscard]] std::string sha256_of(std::string_view bytes);

// The station's SQLite file.
//
// 1. Each call that writes is one transaction, and durable when it returns. If it cannot be, it throws StationFault.
// 2. Until it is finished a run reads as ABORTED, or as FAIL once a failure is in it. So a crash needs no repair.
// 3. A finished run never changes, and triggers hold other programs to that too.
// 4. A result is in the file that the user named. No write succeeds once that name leads elsewhere, and `finish`
//    returns only once the whole run has been read back under that name.
class Store {
public:
  // To read changes nothing, and works on read-only media. An older format is then migrated in a temporary copy.
  // Sealing the runs of the oldest formats takes long, so only `to_read_seals` does that.
  enum class Open { to_read, to_read_seals, existing, or_create };
  [[nodiscard]] static bool only_reads(Open open) { return open == Open::to_read || open == Open::to_read_seals; }

  // Throws InputError if that is no database of ours.
  Store(const std::filesystem::path& path, Open open);
  ~Store();

  RunNumber begin(const RunHeader& header, std::span<const Source> sources);
  void append(RunNumber run, std::span<const Entry> entries, Seconds elapsed);
  void finish(RunNumber run, std::span<const Entry> entries, const RunRecord& record);

  // Finishes, with the verdict that it has, each open run on that fixture. Only for whoever holds the fixture now.
  void close_interrupted(const std::string& fixture);

  // Finds a run by its id, or by the start of its id. Throws InputError unless exactly one run matches.
  [[nodiscard]] RunNumber find(const std::string& id) const;
  [[nodiscard]] RunRecord load(RunNumber run, bool with_raw_data = true) const;
  [[nodiscard]] std::string traffic(RunNumber run) const;

  // The id of the run that continues that one, or nothing.
  [[nodiscard]] std::string continuation_of(const std::string& id) const;

  // The latest start of any run that was not voided, or nothing.
  [[nodiscard]] std::string latest_start() const;

  // The last run in that slot of that bench, with only its header and its outcome.
  [[nodiscard]] std::optional<RunRecord> last_run_on(const std::string& bench, bool simulated, int slot) const;

  // Visits the runs oldest first, with only the header and the outcome of each.
  void each_run(const RunFilter& filter, const std::function<void(RunNumber, const RunRecord&)>& visit) const;

  // Returns one page of runs, newest first, with only the header and the outcome of each.
  [[nodiscard]] std::vector<RunRecord> search(const RunFilter& filter, const Page& page) const;

  // Only the files under db/ use the connection.
  class Connection;
  [[nodiscard]] Connection& connection() const { return *connection_; }

private:
  std::filesystem::path path_;
  std::unique_ptr<Connection> connection_;
};

}  // namespace panelqc

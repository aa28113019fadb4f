#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "core/record.hpp"

namespace panelqc {

// A run's place in one station's database.
enum class RunNumber : std::int64_t {};

// An empty field matches every run.
struct RunFilter {
  std::string serial;
  std::string panel;
  std::string lot;
  std::string verdict;
};

// The station's SQLite file.
//
// 1. Each call that writes is one transaction, and durable when it returns. If it cannot be, it throws StationFault.
// 2. Until it is finished a run reads as ABORTED, or as FAIL once a failure is in it. So a crash needs no repair.
// 3. A finished run never changes, and triggers hold other programs to that too.
class Store {
public:
  enum class Open { existing, or_create };

  // Throws InputError if that is no database of ours.
  Store(const std::filesystem::path& path, Open open);
  ~Store();

  RunNumber begin(const RunHeader& header, std::span<const Source> sources);
  void append(RunNumber run, std::span<const Entry> entries, Seconds elapsed);
  void finish(RunNumber run, std::span<const Entry> entries, const RunRecord& record);

  // By its id, or enough of the start of it. Throws InputError unless exactly one run matches.
  [[nodiscard]] RunNumber find(const std::string& id) const;
  [[nodiscard]] RunRecord load(RunNumber run, bool with_raw_data = true) const;

  // Oldest first, with only the header and the outcome of each.
  void each_run(const RunFilter& filter, const std::function<void(RunNumber, const RunRecord&)>& visit) const;

  class Connection;

private:
  std::unique_ptr<Connection> connection_;
};

}  // namespace panelqc

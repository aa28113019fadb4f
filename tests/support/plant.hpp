#pragma once

#include <optional>

#include "tests/support/process.hpp"

namespace panelqc::test {

// A PostgreSQL of its own, on loopback.
class PlantServer {
public:
  static constexpr const char* password = "hunter2-secret";

  PlantServer();
  ~PlantServer() { crash(); }
  PlantServer(const PlantServer&) = delete;
  PlantServer& operator=(const PlantServer&) = delete;

  void start();
  // With no checkpoint, so that it has to recover.
  void crash();

  [[nodiscard]] std::string url(const std::string& database = "postgres") const;
  // Rows of cells with tabs between them. Throws if it fails.
  std::string sql(const std::string& command, const std::string& database = "postgres") const;

private:
  Folder folder_;
  std::string port_;
  std::optional<Process> server_;
};

// Adds that many finished runs to a station's database: copies of its first, with other ids, serials and values.
// Each copy's values exceed those of the one before by that share.
void multiply_runs(const std::string& database, int count, double growth = 1 / 7e5);

}  // namespace panelqc::test

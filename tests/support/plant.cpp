#include "tests/support/plant.hpp"

#include <csignal>

#include <SQLiteCpp/SQLiteCpp.h>
#include <arpa/inet.h>
#include <fmt/format.h>

#include "core/base/descriptor.hpp"
#include "db/sqlite/store.hpp"

namespace panelqc::test {
namespace {

// PostgreSQL refuses to run as root.
Arguments postgres_tool(const std::string& name, Arguments arguments) {
  std::filesystem::path newest;
  for (const auto& version : std::filesystem::directory_iterator{"/usr/lib/postgresql"}) {
    newest = std::max(newest, version.path());
  }
  arguments.insert(arguments.begin(), (newest / "bin" / name).string());
  if (::geteuid() == 0) {
    arguments.insert(arguments.begin(), {"setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"});
  }
  return arguments;
}

std::string output_of(const Folder& folder, const Arguments& command) {
  auto exited = Process{folder, command}.wait();
  if (exited.code != 0) {
    throw std::runtime_error{exited.err};
  }
  return std::move(exited.out);
}

std::string free_port() {
  const Descriptor socket{::socket(AF_INET, SOCK_STREAM, 0)};
  sockaddr_in where{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof where;
  auto* const generic = reinterpret_cast<sockaddr*>(&where);
  return ::bind(socket.number(), generic, size) == 0 && ::getsockname(socket.number(), generic, &size) == 0
             ? std::to_string(ntohs(where.sin_port))
             : "";
}

}  // namespace

PlantServer::PlantServer() : port_{free_port()} {
  std::filesystem::permissions(folder_.path(), std::filesystem::perms::all);
  folder_.write("password", password);
  std::filesystem::permissions(folder_.path("password"), std::filesystem::perms::all);
  output_of(folder_, postgres_tool("initdb", {"-D", "data", "-U", "qc", "--pwfile=password", "-A", "scram-sha-256",
                                              "-E", "UTF8", "--no-locale", "--no-sync"}));
  start();
}

void PlantServer::start() {
  server_.emplace(folder_, postgres_tool("postgres", {"-D", "data", "-h", "127.0.0.1", "-p", port_, "-k", "", "-c",
                                                      "timezone=UTC"}));
  server_->await("ready to accept connections");
}

void PlantServer::crash() {
  if (server_) {
    server_->signal(SIGQUIT);
    server_->wait();
    server_.reset();
  }
}

std::string PlantServer::url(const std::string& database) const {
  return fmt::format("postgresql://qc:{}@127.0.0.1:{}/{}", password, port_, database);
}

std::string PlantServer::sql(const std::string& command, const std::string& database) const {
  return output_of(folder_, {"psql", "-XqAt", "-F", "\t", "-c", command, url(database) + "?client_encoding=UTF8"});
}

// They are left open, as a crash leaves them, and the store then finishes and seals them.
void multiply_runs(const std::string& database, int count, double growth) {
  SQLite::Database{database, SQLite::OPEN_READWRITE}.exec(fmt::format(R"(
    BEGIN;
    WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {})
    INSERT INTO runs (id, serial, panel, maker, sequence, bench, lot, operator, software, started_at, simulated, decision, verdict, fixture)
    SELECT lower(hex(randomblob(16))), serial || '-' || (i + (SELECT max(number) FROM runs)), panel, maker, sequence, bench, '', operator, software, started_at,
           1, decision, verdict, 'copy' FROM n, runs WHERE number = 1;
    INSERT INTO measurements (run, key, label, value, unit, min, typ, max, verdict, detail, seconds, uncertainty, marginal, endured)
    SELECT r.number, key, label, value * (1 + r.number * {}), unit, min, typ, max, m.verdict, detail, seconds, uncertainty, marginal, m.endured
    FROM runs r CROSS JOIN measurements m ON m.run = 1 WHERE finished_at IS NULL;
    INSERT INTO readings SELECT r.number, step, pattern, x_mm, y_mm, luminance / r.number, cie_x, cie_y, under_range, seconds,
      vdd, vled, duty, lit_seconds, room_light, further_rails
    FROM runs r CROSS JOIN readings ON run = 1 WHERE finished_at IS NULL;
    COMMIT)",
                                                                      count, growth));
  Store{database, Store::Open::existing}.close_interrupted("copy");
}

}  // namespace panelqc::test

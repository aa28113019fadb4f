#pragma once

#include <memory>
#include <string>
#include <vector>

#include <libpq-fe.h>

namespace panelqc {

// One connection. Each call throws StationFault, with a message that never holds the password.
class Postgres {
public:
  // Throws InputError if that is no URL.
  explicit Postgres(const std::string& url);

  // The first column of each row.
  std::vector<std::string> query(const std::string& sql, const std::vector<std::string>& values = {});
  // Any number of statements.
  void execute(const std::string& sql);

  // In COPY's text format.
  void begin_copy(const std::string& table);
  void copy(std::string_view rows);
  void end_copy();

private:
  using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

  Result checked(PGresult* result);
  [[noreturn]] void fail() const;

  std::string password_;
  std::unique_ptr<PGconn, decltype(&PQfinish)> connection_{nullptr, PQfinish};
};

}  // namespace panelqc

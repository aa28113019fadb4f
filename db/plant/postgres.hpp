#pragma once

#include <atomic>
#include <memory>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include <libpq-fe.h>

#include "core/base/clock.hpp"
#include "core/base/descriptor.hpp"

namespace panelqc {

// One connection. Each call throws StationFault, with a message that never holds the password. Each has one overall
// deadline, however slowly the server answers, and throws Stopped at once on a stop request.
class Postgres {
public:
  // Throws InputError if that is no URL.
  explicit Postgres(const std::string& url, std::stop_token stop = {});

  // A null is an empty text.
  std::vector<std::vector<std::string>> rows(const std::string& sql, const std::vector<std::string>& values = {});
  // The first column of each row.
  std::vector<std::string> query(const std::string& sql, const std::vector<std::string>& values = {});
  // The text may have any number of statements.
  void execute(const std::string& sql);

  // The rows that follow are in the text format of COPY.
  void begin_copy(const std::string& table);
  void copy(std::string_view rows);
  void end_copy();

private:
  using Result = std::unique_ptr<PGresult, decltype(&PQclear)>;

  using Connection = std::unique_ptr<PGconn, decltype(&PQfinish)>;

  [[nodiscard]] Connection connect(const std::string& url) const;
  void watch(const std::stop_token& closing);
  // Returns the connection, with a new deadline for a call that begins now.
  PGconn* for_a_call();
  Result checked(PGresult* result);
  [[noreturn]] void fail() const;

  std::string password_;
  std::stop_token stop_;
  Connection connection_;
  Descriptor socket_;  // This is a copy of the socket, since libpq closes its own when it likes.
  std::atomic<Time> deadline_{Time::max()};
  std::jthread watchdog_;
};

}  // namespace panelqc

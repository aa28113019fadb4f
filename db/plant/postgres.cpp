#include "db/plant/postgres.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "core/errors.hpp"
#include "core/text.hpp"
#include "db/plant/sync.hpp"

namespace panelqc {
namespace {

// libpq's own complaints quote the URL, or take part of a password for the host or the port and quote that.
std::string password_in(const std::string& url) {
  const auto rest = std::string_view{url}.substr(std::min(url.find("//") + 2, url.size()));
  const bool is_plain =
      !contains(rest, "@") || (std::ranges::count(rest, '@') == 1 && rest.find('@') < rest.find_first_of("/?"));
  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> options{PQconninfoParse(url.c_str(), nullptr),
                                                                             PQconninfoFree};
  if (!options || !is_plain || (!url.starts_with("postgresql://") && !url.starts_with("postgres://"))) {
    throw InputError{
        "the plant's database must be postgresql://user:password@host/name. In a password, write @ as %40, / as %2F, ? "
        "as %3F and % as %25."};
  }
  for (const auto* option = options.get(); option->keyword != nullptr; ++option) {
    if (std::string_view{option->keyword} == "password" && option->val != nullptr) {
      return option->val;
    }
  }
  return {};
}

}  // namespace

void check_plant_url(const std::string& url) { static_cast<void>(password_in(url)); }

Postgres::Postgres(const std::string& url) : password_{password_in(url)} {
  // What the URL says overrules these. They keep a dead network from holding the station for long.
  constexpr std::array<const char*, 7> keys{"connect_timeout",
                                            "tcp_user_timeout",
                                            "keepalives_idle",
                                            "client_encoding",
                                            "application_name",
                                            "dbname",
                                            nullptr};
  const std::array<const char*, 7> values{"10", "30000", "10", "UTF8", "panelqc", url.c_str(), nullptr};
  connection_.reset(PQconnectdbParams(keys.data(), values.data(), 1));
  if (PQstatus(connection_.get()) != CONNECTION_OK) {
    fail();
  }
  PQsetNoticeProcessor(
      connection_.get(), [](void* /*closure*/, const char* /*notice*/) {}, nullptr);
  execute("SET statement_timeout = '2min'; SET idle_in_transaction_session_timeout = '2min'");
}

void Postgres::fail() const {
  const std::string_view message = split(PQerrorMessage(connection_.get()), '\n').front();
  throw StationFault{fmt::format("the plant's database: {}",
                                 password_.empty() ? std::string{message} : replace_all(message, password_, "***"))};
}

Postgres::Result Postgres::checked(PGresult* result) {
  Result owned{result, PQclear};
  if (const auto status = PQresultStatus(result);
      status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK && status != PGRES_COPY_IN) {
    fail();
  }
  return owned;
}

std::vector<std::string> Postgres::query(const std::string& sql, const std::vector<std::string>& values) {
  std::vector<const char*> texts(values.size());
  std::ranges::transform(values, texts.begin(), [](const std::string& value) { return value.c_str(); });
  const auto result = checked(PQexecParams(connection_.get(), sql.c_str(), static_cast<int>(texts.size()), nullptr,
                                           texts.data(), nullptr, nullptr, 0));
  std::vector<std::string> column(PQntuples(result.get()));
  for (int row = 0; row < std::ssize(column); ++row) {
    column[row] = PQgetvalue(result.get(), row, 0);
  }
  return column;
}

void Postgres::execute(const std::string& sql) { checked(PQexec(connection_.get(), sql.c_str())); }

void Postgres::begin_copy(const std::string& table) { execute("COPY " + table + " FROM STDIN"); }

void Postgres::copy(std::string_view rows) {
  if (PQputCopyData(connection_.get(), rows.data(), static_cast<int>(rows.size())) != 1) {
    fail();
  }
}

void Postgres::end_copy() {
  if (PQputCopyEnd(connection_.get(), nullptr) != 1) {
    fail();
  }
  while (auto* const result = PQgetResult(connection_.get())) {
    checked(result);
  }
}

}  // namespace panelqc

#include "db/plant/postgres.hpp"

#include <algorithm>
#include <array>
#include <future>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/socket.h>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "db/plant/sync.hpp"

namespace panelqc {
namespace {

// A thread that was left behind in libpq may still use the libraries that an ordinary exit takes apart.
void end_without_destructors() {
  const auto leave = [](int status, void* /*unused*/) {
    static_cast<void>(std::fflush(nullptr));
    std::_Exit(status);
  };
  [[maybe_unused]] static const int is_registered = ::on_exit(leave, nullptr);
}

constexpr Seconds patience = 30s;

// libpq's own complaints quote the URL, or take part of a password for the host or the port and quote that.
std::string password_in(const std::string& url) {
  const auto rest = std::string_view{url}.substr(std::min(url.find("//") + 2, url.size()));
  const bool is_plain =
      !contains(rest, "@") || (std::ranges::count(rest, '@') == 1 && rest.find('@') < rest.find_first_of("/?"));
  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> options{PQconninfoParse(url.c_str(), nullptr),
                                                                             PQconninfoFree};
  if (!options || !is_plain || (!url.starts_with("postgresql://") && !url.starts_with("postgres://"))) {
    throw InputError{coded(
        "plant_url_invalid",
        "the plant's database must be postgresql://user:password@host/name. In a password, write @ as %40, / as %2F, ? "
        "as %3F and % as %25.")};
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

// libpq cannot give up on looking a name up, so it connects on a thread that can be left behind.
Postgres::Connection Postgres::connect(const std::string& url) const {
  std::packaged_task<Connection()> task{[url] {
    // What the URL says overrules these. They keep a dead network from holding the station for long.
    constexpr std::array<const char*, 7> keys{"connect_timeout",
                                              "tcp_user_timeout",
                                              "keepalives_idle",
                                              "client_encoding",
                                              "application_name",
                                              "dbname",
                                              nullptr};
    const std::array<const char*, 7> values{"10", "30000", "10", "UTF8", "panelqc", url.c_str(), nullptr};
    return Connection{PQconnectdbParams(keys.data(), values.data(), 1), PQfinish};
  }};
  auto connection = task.get_future();
  std::thread{std::move(task)}.detach();
  for (const auto deadline = RealClock{}.now() + patience; connection.wait_for(50ms) != std::future_status::ready;) {
    const bool is_late = RealClock{}.now() > deadline;
    if (is_late || stop_.stop_requested()) {
      end_without_destructors();
    }
    throw_if_stopped(stop_);
    if (is_late) {
      throw StationFault{
          coded("plant_unreachable", "the plant's database: no connection within {}.", to_string(patience))};
    }
  }
  return connection.get();
}

// Shutting the socket down ends whichever call of libpq is waiting on it.
void Postgres::watch(const std::stop_token& closing) {
  try {
    while (!stop_.stop_requested() && RealClock{}.now() < deadline_.load()) {
      RealClock{}.sleep_for(50ms, closing);
    }
    ::shutdown(socket_.number(), SHUT_RDWR);
  } catch (const Stopped&) {
    return;
  }
}

PGconn* Postgres::for_a_call() {
  deadline_ = RealClock{}.now() + patience;
  return connection_.get();
}

Postgres::Postgres(const std::string& url, std::stop_token stop)
    : password_{password_in(url)}, stop_{std::move(stop)}, connection_{connect(url)} {
  if (PQstatus(connection_.get()) != CONNECTION_OK) {
    fail();
  }
  socket_ = Descriptor{::fcntl(PQsocket(connection_.get()), F_DUPFD_CLOEXEC, 0)};
  watchdog_ = std::jthread{[this](const std::stop_token& closing) { watch(closing); }};
  PQsetNoticeProcessor(
      connection_.get(), [](void* /*closure*/, const char* /*notice*/) {}, nullptr);
  execute("SET statement_timeout = '2min'; SET idle_in_transaction_session_timeout = '2min'");
}

void Postgres::fail() const {
  throw_if_stopped(stop_);
  if (RealClock{}.now() > deadline_.load()) {
    throw StationFault{coded("plant_silent", "the plant's database: no answer within {}.", to_string(patience))};
  }
  const std::string_view message = split(PQerrorMessage(connection_.get()), '\n').front();
  throw StationFault{coded("plant_error", "the plant's database: {}",
                           password_.empty() ? std::string{message} : replace_all(message, password_, "***"))};
}

Postgres::Result Postgres::checked(PGresult* result) {
  Result owned{result, PQclear};
  if (const auto status = PQresultStatus(result);
      status != PGRES_COMMAND_OK && status != PGRES_TUPLES_OK && status != PGRES_COPY_IN) {
    fail();
  }
  deadline_ = Time::max();
  return owned;
}

std::vector<std::vector<std::string>> Postgres::rows(const std::string& sql, const std::vector<std::string>& values) {
  std::vector<const char*> texts(values.size());
  std::ranges::transform(values, texts.begin(), [](const std::string& value) { return value.c_str(); });
  const auto result = checked(PQexecParams(for_a_call(), sql.c_str(), static_cast<int>(texts.size()), nullptr,
                                           texts.data(), nullptr, nullptr, 0));
  std::vector<std::vector<std::string>> found(PQntuples(result.get()));
  for (int row = 0; row < std::ssize(found); ++row) {
    for (int column = 0; column < PQnfields(result.get()); ++column) {
      found[row].emplace_back(PQgetvalue(result.get(), row, column));
    }
  }
  return found;
}

std::vector<std::string> Postgres::query(const std::string& sql, const std::vector<std::string>& values) {
  std::vector<std::string> column;
  for (auto& row : rows(sql, values)) {
    column.push_back(std::move(row.front()));
  }
  return column;
}

void Postgres::execute(const std::string& sql) { checked(PQexec(for_a_call(), sql.c_str())); }

void Postgres::begin_copy(const std::string& table) { execute("COPY " + table + " FROM STDIN"); }

void Postgres::copy(std::string_view rows) {
  if (PQputCopyData(for_a_call(), rows.data(), static_cast<int>(rows.size())) != 1) {
    fail();
  }
}

void Postgres::end_copy() {
  if (PQputCopyEnd(for_a_call(), nullptr) != 1) {
    fail();
  }
  while (auto* const result = PQgetResult(for_a_call())) {
    checked(result);
  }
  deadline_ = Time::max();
}

}  // namespace panelqc

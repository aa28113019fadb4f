#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <variant>

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>
#include <sqlite3.h>

#include "core/base/errors.hpp"
#include "core/panel/label.hpp"
#include "core/record/record.hpp"
#include "db/sqlite/file_guard.hpp"
#include "db/sqlite/store.hpp"

// Only the files under db/ include this header, so nothing else sees SQLite.
namespace panelqc {

struct Blob {
  std::string bytes;
};

using SqlValue = std::variant<std::monostate, std::int64_t, double, std::string, Blob>;

// Names the file, and says what to do where that is known.
[[nodiscard]] Message describe(const std::string& file, const SQLite::Exception& error);

[[nodiscard]] std::string condition_for(const RunFilter& filter);

// Call this within the transaction that finishes the run.
void seal_run(Store::Connection& db, std::int64_t run);

// Whether the run with that id is there, and as it was sealed.
[[nodiscard]] bool matches_its_seal(Store::Connection& db, const std::string& id);

// What is sealed besides runs.
enum class RecordKind {
  lot,
  decision,
  ruling,
  disposition,
  entry,
  golden,
  account,
  model,
  model_ruling,
  revision,
  approval_rule,
  table
};

// Call this within the transaction that writes the record.
void seal_record(Store::Connection& db, RecordKind kind, std::int64_t number);
void seal_all_records(Store::Connection& db);
[[nodiscard]] bool matches_its_seal(Store::Connection& db, RecordKind kind, std::int64_t number);

// Call this within the transaction of a migration, since the rules for lots may have become stricter.
void settle_all_lots(Store::Connection& db);

// `amend` may change the copy before it is checked.
void copy_database(SQLite::Database& database, const std::filesystem::path& to,
                   const std::function<void(SQLite::Database&)>& amend = {});

// Throws InputError if no value of the enum has that name.
template <class Enum>
[[nodiscard]] Enum stored_name(const std::string& name) {
  const auto& names = enum_names<Enum>();
  const auto found = std::ranges::find(names, name);
  return found != names.end() ? static_cast<Enum>(found - names.begin()) : named<Enum>(name, "the database");
}

// Reads the columns of one row, from left to right.
class Row {
public:
  explicit Row(const SQLite::Statement& statement) : statement_{&statement} {}

  std::string text() { return next().getString(); }
  double real() { return next().getDouble(); }
  std::int64_t integer() { return next().getInt64(); }
  int count() { return next().getInt(); }
  bool flag() { return integer() != 0; }
  Seconds seconds() { return Seconds{real()}; }

  std::optional<double> maybe_real() {
    const auto column = next();
    return column.isNull() ? std::nullopt : std::optional{column.getDouble()};
  }

  // Reads a message from two columns: its English, and the JSON that a row has too since format 6.
  Message message() {
    const auto english = text();
    auto found = parse_message(text()).value_or(Message{});
    found.text = english;
    return found;
  }
  // These two are for code that takes any row as it is.
  [[nodiscard]] bool has_more() const { return column_ < statement_->getColumnCount(); }
  SQLite::Column next() { return statement_->getColumn(column_++); }

  template <class Enum>
  Enum named() {
    return stored_name<Enum>(text());
  }

private:
  const SQLite::Statement* statement_;
  int column_{};
};

// The arguments of one call of the SQL function `visit`. A text is valid only during that call.
class Call {
public:
  explicit Call(sqlite3_value** arguments) : arguments_{arguments} {}

  [[nodiscard]] std::int64_t integer(int index) const { return sqlite3_value_int64(arguments_[index]); }
  [[nodiscard]] double real(int index) const { return sqlite3_value_double(arguments_[index]); }
  [[nodiscard]] std::string_view text(int index) const {
    return reinterpret_cast<const char*>(sqlite3_value_text(arguments_[index]));
  }

private:
  sqlite3_value** arguments_;
};

// Every value is bound, never spliced into SQL, and every statement is prepared once.
class Store::Connection {
public:
  Connection(const std::string& file, Open open);

  template <class... Values>
  void execute(const std::string& sql, const Values&... values) {
    bound(sql, values...).exec();
  }

  // For a statement whose count of values is known only when it runs.
  void execute_with(const std::string& sql, std::span<const SqlValue> values) {
    auto& statement = bound(sql);
    for (int index = 0; const auto& value : values) {
      bind(statement, ++index, value);
    }
    statement.exec();
  }

  template <class Visit, class... Values>
  void each_row(const std::string& sql, const Visit& visit, const Values&... values) {
    guarded([&] {
      auto& statement = bound(sql, values...);
      try {
        while (statement.executeStep()) {
          Row row{statement};
          visit(row);
        }
      } catch (...) {
        statement.tryReset();  // The statement would otherwise go on holding its snapshot.
        throw;
      }
    });
  }

  // Runs a query that calls the SQL function `visit`. Over millions of rows, that takes half the time of returning
  // them.
  template <class... Values>
  void each_call(const std::string& sql, std::function<void(const Call&)> visit, const Values&... values) {
    visit_ = std::move(visit);
    each_row(
        sql, [](Row& /*row*/) {}, values...);
  }

  // The first column of the first row, or zero if there is none.
  template <class... Values>
  [[nodiscard]] std::int64_t integer_of(const std::string& sql, const Values&... values) {
    std::int64_t found = 0;
    each_row(
        sql + " LIMIT 1", [&](Row& row) { found = row.integer(); }, values...);
    return found;
  }

  // The query's {} becomes the filter's condition on the runs `r`. Its own values are numbered from ?13.
  template <class Visit, class... Values>
  void each_match(const std::string& sql, const RunFilter& f, const Visit& visit, const Values&... values) {
    each_row(replace_all(sql, "{}", condition_for(f)), visit, f.serial, ppid_in(f.serial), f.panel, f.lot,
             upper(f.verdict), f.sequence, f.supplier, f.from, f.to, f.bench, f.slot,
             f.simulated ? static_cast<int>(*f.simulated) : -1, values...);
  }

  // All of it is durable afterwards, or none of it happened.
  template <class Action>
  void transaction(const Action& action) {
    guarded([&] {
      try {
        guard_.require_in_place();
        execute("BEGIN IMMEDIATE");
        action();
        execute("COMMIT");
        guard_.require_in_place();
      } catch (...) {
        database_.tryExec("ROLLBACK");
        throw;
      }
    });
  }

  // A connection to the same file, for another thread. It is null if this one reads a temporary copy.
  [[nodiscard]] std::unique_ptr<Connection> another_reader() const {
    return database_.getFilename().empty() ? nullptr : std::make_unique<Connection>(file_, Open::to_read);
  }

  [[nodiscard]] SQLite::Database& database() { return database_; }
  [[nodiscard]] std::int64_t last_row() const { return database_.getLastInsertRowid(); }

private:
  void define_visit();

  template <class Action>
  void guarded(const Action& action) {
    try {
      action();
    } catch (const SQLite::Exception& error) {
      throw StationFault{describe(file_, error)};
    }
  }

  template <class... Values>
  SQLite::Statement& bound(const std::string& sql, const Values&... values) {
    auto& statement = statements_.try_emplace(sql, database_, sql).first->second;
    statement.tryReset();
    [[maybe_unused]] int index = 0;
    (bind(statement, ++index, values), ...);
    return statement;
  }

  template <class Value>
  static void bind(SQLite::Statement& statement, int index, const Value& value) {
    if constexpr (std::is_same_v<Value, SqlValue>) {
      std::visit([&](const auto& held) { bind(statement, index, held); }, value);
    } else if constexpr (std::is_same_v<Value, std::monostate>) {
      statement.bind(index);
    } else if constexpr (std::is_enum_v<Value>) {
      statement.bind(index, name_of(value));
    } else if constexpr (std::is_same_v<Value, Seconds>) {
      statement.bind(index, value.count());
    } else if constexpr (std::is_same_v<Value, Blob>) {
      statement.bind(index, value.bytes.data(), static_cast<int>(value.bytes.size()));
    } else {
      statement.bind(index, value);
    }
  }

  std::string file_;
  FileGuard guard_;
  SQLite::Database database_;
  std::map<std::string, SQLite::Statement> statements_;
  std::function<void(const Call&)> visit_;
};

}  // namespace panelqc

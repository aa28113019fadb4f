#include "formats/outgoing/outgoing_table.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "core/base/unicode.hpp"
#include "core/scan/scan.hpp"
#include "formats/packing_list/serial_text.hpp"
#include "formats/table/cell_numbers.hpp"
#include "formats/table/table_file.hpp"

namespace panelqc {
namespace {

using Grid = std::vector<TableRow>;

// Finds our serial in a cell that has lost its dashes, its letter case or its leading zeros.
class SerialFinder {
public:
  explicit SerialFinder(const std::vector<std::string>& serials) {
    for (const auto& serial : serials) {
      exact_.emplace(upper(serial), serial);
      if (const auto [known, is_new] = loose_.emplace(loosely(serial), serial); !is_new) {
        known->second.clear();  // Either of two panels could be meant.
      }
    }
  }

  // Empty if it is none of ours.
  [[nodiscard]] std::string operator()(std::string_view cell) const {
    constexpr std::size_t longest = 200;
    if (cell.empty() || cell.size() > longest) {
      return {};
    }
    const auto serial = serial_to_search(cell);
    if (const auto found = exact_.find(upper(serial)); found != exact_.end()) {
      return found->second;
    }
    const auto found = loose_.find(loosely(serial));
    return found != loose_.end() ? found->second : "";
  }

private:
  static std::string loosely(std::string_view serial) {
    auto text = upper(serial);
    std::erase_if(text, [](char c) { return c == '-' || c == ' '; });
    return text.erase(0, text.find_first_not_of('0'));
  }

  std::unordered_map<std::string, std::string> exact_;
  std::unordered_map<std::string, std::string> loose_;
};

bool begins_as_one_of(std::string_view cell, const Names& starts) {
  const auto text = plain_heading(cell);
  return std::ranges::any_of(starts, [&](std::string_view start) { return text.starts_with(start); });
}

bool is_serial_heading(std::string_view cell) {
  return begins_as_one_of(cell, {"sn", "serial", "serien", "panelid", "panelsn", "modulesn", "moduleid", "barcode",
                                 "序列", "序號", "条码", "條碼", "シリアル", "시리얼"});
}

bool is_unit_label(std::string_view cell) {
  return begins_as_one_of(cell, {"unit", "einheit", "单位", "單位", "単位"});
}

bool is_limit_label(std::string_view cell) {
  return begins_as_one_of(
      cell, {"spec",    "min",   "max",   "typ",   "limit", "lsl",     "usl",  "target", "nominal", "standard",
             "criteri", "toler", "upper", "lower", "avg",   "average", "mean", "soll",   "grenz",   "规格",
             "規格",    "标准",  "標準",  "上限",  "下限",  "最小",    "最大", "典型",   "平均"});
}

std::optional<Verdict> verdict_in(std::string_view cell) {
  static const Names passes{"ok", "pass", "passed", "p",  "good", "go", "accept", "accepted", "acc",
                            "io", "合格", "良品",   "良", "합격", "○",  "√",      "✓"};
  static const Names fails{"ng",  "fail", "failed", "f",    "nok",    "nogo",   "reject", "rejected",
                           "rej", "nio",  "不合格", "不良", "不良品", "불합격", "×",      "✗"};
  const auto word = plain_heading(cell);
  if (std::ranges::count(passes, word) > 0) {
    return Verdict::pass;
  }
  return std::ranges::count(fails, word) > 0 ? std::optional{Verdict::fail} : std::nullopt;
}

// Parts `800:1` or `312 cd/m2` into its number and its unit.
std::pair<std::string_view, std::string_view> split_off_unit(std::string_view cell) {
  if (const auto colon = cell.find(':'); colon != std::string_view::npos && trim(cell.substr(colon + 1)) == "1") {
    return {trim(cell.substr(0, colon)), {}};
  }
  const auto end = std::min(cell.find_first_not_of("0123456789.,+-' "), cell.size());
  const auto unit = cell.substr(end);
  return find_unit(unit) ? std::pair{trim(cell.substr(0, end)), unit} : std::pair{cell, std::string_view{}};
}

// Headings may number the points of a panel, but only values have fractions.
bool has_fractions(const TableRow& row) {
  return std::ranges::any_of(row.cells, [](std::string_view cell) { return parse_cell(cell) && !parse_integer(cell); });
}

Grid turned(const Grid& grid, int line) {
  Grid columns;
  for (std::size_t row = 0; row < grid.size(); ++row) {
    columns.resize(std::max(columns.size(), grid[row].cells.size()), {line});
    for (std::size_t column = 0; column < grid[row].cells.size(); ++column) {
      columns[column].cells.resize(row + 1);
      columns[column].cells[row] = grid[row][column];
    }
  }
  return columns;
}

// A table with a row for each panel or each value, after it has been turned if need be.
class OutgoingReader {
public:
  OutgoingReader(const CellTable& table, const SerialFinder& our_serial, std::vector<Message>& guesses)
      : table_{table}, our_serial_{our_serial}, guesses_{guesses} {
    table.each_row([&](const TableRow& row) {
      grid_.push_back(row);
      return true;
    });
    find_serials();
    find_headings();
  }

  OutgoingTable read(const TableHints& hints) {
    DecimalMarkFinder finder{table_, hints};
    std::size_t width = 0;
    for (const auto& [serial, row] : panels_) {
      width = std::max(width, row->cells.size());
      for (std::size_t column = 0; column < row->cells.size(); ++column) {
        if (column != serial_column_) {
          finder.see(split_off_unit((*row)[column]).first, row->line);
        }
      }
      read_.serials.insert(serial);
    }
    mark_ = finder.choose(guesses_);
    name_columns(width);
    const auto item = column_named({"item", "key", "testitem", "parameter", "characteristic", "merkmal", "项目", "項目",
                                    "测试项", "測試項", "检验项", "檢驗項"});
    const auto value =
        column_named({"value", "measured", "measurement", "reading", "actual", "data", "messwert", "wert", "测量值",
                      "測量值", "量測值", "实测", "實測", "测试值", "測試值", "数值", "測定値"});
    for (std::size_t column = 0; column < width; ++column) {
      const bool has_values = column != serial_column_ && !read_verdicts(column);
      if (has_values && !(item && value)) {
        read_column(column);
      }
    }
    if (item && value) {
      read_items(*item, *value, column_named({"unit", "einheit", "单位", "單位", "単位"}));
    }
    std::erase_if(read_.columns, [](const OutgoingColumn& column) { return column.values.empty(); });
    for (const auto& column : read_.columns) {
      if (const auto cells = unread_.find(column.heading); cells != unread_.end()) {
        guesses_.push_back(coded("cells_not_numbers",
                                 "Cells under {} that are no number were left out: {}, such as {}.",
                                 quote(column.heading), cells->second.size(), quote(cells->second.front())));
      }
    }
    if (!repeated_.empty()) {
      guesses_.push_back(coded("serials_repeated", "{} serials have several values, such as {}. The last were taken.",
                               repeated_.size(), *repeated_.begin()));
    }
    read_.file = table_.name();
    return std::move(read_);
  }

private:
  // A running number may look like a short serial, so a column that is headed as serials wins over any other.
  void find_serials() {
    std::map<std::size_t, std::set<std::string>> by_column;
    std::set<std::size_t> headed;
    std::pair<std::size_t, std::size_t> best_row;
    for (std::size_t row = 0; row < grid_.size(); ++row) {
      std::set<std::string> in_row;
      for (std::size_t column = 0; column < grid_[row].cells.size(); ++column) {
        if (auto serial = our_serial_(grid_[row][column]); !serial.empty()) {
          in_row.insert(serial);
          by_column[column].insert(std::move(serial));
        } else if (!by_column.contains(column) && is_serial_heading(grid_[row][column])) {
          headed.insert(column);
        }
      }
      if (in_row.size() > best_row.first) {
        best_row = {in_row.size(), row};
      }
    }
    if (by_column.empty()) {
      throw WrongTable{table_.at(1),
                       coded("no_serial_of_ours", "this has no serial of a panel that has a result here.")};
    }
    const auto merit = [&](const auto& entry) { return std::pair{headed.contains(entry.first), entry.second.size()}; };
    const auto& [column, serials] = *std::ranges::max_element(by_column, {}, merit);
    serial_column_ = column;
    is_turned_ = best_row.first > serials.size();
    if (is_turned_) {
      const int line = grid_[best_row.second].line;
      grid_ = turned({grid_.begin() + static_cast<std::ptrdiff_t>(best_row.second), grid_.end()}, line);
      serial_column_ = 0;
    }
    for (const auto& row : grid_) {
      if (auto serial = our_serial_(row[serial_column_]); !serial.empty()) {
        panels_.emplace_back(std::move(serial), &row);
      }
    }
  }

  // A title stands by itself, and the particulars of a form have colons.
  [[nodiscard]] bool is_row_of_groups(const TableRow& row) const {
    const auto filled = std::ranges::count_if(row.cells, [](auto cell) { return !cell.empty(); });
    const auto has_colon = [](std::string_view cell) { return contains(cell, ":") || contains(cell, "："); };
    const bool stands_over_values = row[serial_column_].empty() && row.cells.size() > serial_column_;
    return stands_over_values && std::ranges::none_of(row.cells, has_colon) &&
           (filled > 1 || (headings_.size() == 1 && row.cells.size() > serial_column_ + 2));
  }

  // The headings reach up to that of the serials, and to any rows of groups that stand straight above it.
  void find_headings() {
    bool has_serial_heading = false;
    for (auto place = panels_.front().second - grid_.data(); place-- > 0;) {
      const auto& row = grid_[place];
      const auto label = row[serial_column_];
      const auto lead = std::span{row.cells}.first(std::min(serial_column_ + 1, row.cells.size()));
      const bool is_panel = looks_like_serial(label) || parse_integer(label).has_value() || has_fractions(row);
      if (has_serial_heading && !is_turned_) {
        if (row.line + 1 != grid_[place + 1].line || !is_row_of_groups(row)) {
          break;
        }
        headings_.insert(headings_.begin(), &row);
        continue;
      }
      const bool is_aside = std::ranges::any_of(lead, is_limit_label) ||
                            (is_turned_ && begins_as_one_of(label, {"no", "nr", "序号", "condition", "条件", "條件"}));
      if (!is_serial_heading(label) && std::ranges::any_of(lead, is_unit_label)) {
        units_ = &row;
      } else if (is_serial_heading(label) || (!is_panel && !is_aside)) {
        headings_.insert(headings_.begin(), &row);
        has_serial_heading = !label.empty();
      }
    }
    if (headings_.empty()) {
      throw InputError{table_.at(panels_.front().second->line),
                       coded("outgoing_headings_missing", "no headings stand before these values.")};
    }
  }

  // A cell that is merged over several columns is filled only in the first. It reaches over those that have a heading
  // further down, until a cell of its own row or of a higher one begins.
  void name_columns(std::size_t width) {
    Names reaching(headings_.size());
    std::map<std::string, int> seen;
    for (std::size_t column = 0; column < width; ++column) {
      Names parts;
      std::size_t own_parts = 0;
      for (std::size_t row = 0; row < headings_.size(); ++row) {
        const auto cell = (*headings_[row])[column];
        if (!cell.empty() || own_parts > 0 || column == serial_column_ + 1) {
          reaching[row] = cell;
        }
        if (!reaching[row].empty()) {
          parts.push_back(reaching[row]);
        }
        own_parts = cell.empty() ? own_parts : parts.size();
      }
      parts.resize(own_parts);
      auto name = normal_name(fmt::to_string(fmt::join(parts, " ")));
      if (const int count = ++seen[lower(name)]; count > 1 && !name.empty()) {
        name += fmt::format(" #{}", count);
      }
      names_.push_back(std::move(name));
    }
  }

  [[nodiscard]] std::optional<std::size_t> column_named(const Names& names) const {
    for (std::size_t column = 0; column < names_.size(); ++column) {
      const auto heading = plain_heading(names_[column]);
      if (std::ranges::any_of(
              names, [&](auto name) { return heading.starts_with(name) && heading.size() <= name.size() + 6; })) {
        return column;
      }
    }
    return std::nullopt;
  }

  // Returns whether the column holds verdicts. A panel has failed if any cell says so.
  bool read_verdicts(std::size_t column) {
    std::vector<std::pair<std::string, Verdict>> found;
    for (const auto& [serial, row] : panels_) {
      if (const auto verdict = verdict_in((*row)[column])) {
        found.emplace_back(serial, *verdict);
      } else if (parse_cell(split_off_unit((*row)[column]).first, mark_)) {
        return false;
      }
    }
    for (const auto& [serial, verdict] : found) {
      auto& known = read_.verdicts.try_emplace(serial, verdict).first->second;
      known = std::max(known, verdict);
    }
    return !found.empty();
  }

  void add_value(const std::string& serial, std::string_view cell, OutgoingColumn& column) {
    const auto text = normal_label(cell);
    const auto [number, unit] = split_off_unit(text);
    if (const auto value = parse_cell(number, mark_)) {
      const auto factor = unit.empty() || column.unit.empty() ? 1.0 : conversion_factor(unit, column.unit).value_or(1);
      if (!column.values.insert_or_assign(serial, *value * factor).second) {
        repeated_.insert(serial);
      }
      if (column.unit.empty()) {
        column.unit = unit;
      }
    } else if (!text.empty()) {
      unread_[column.heading].push_back(text);
    }
  }

  void read_column(std::size_t index) {
    auto& column = read_.columns.emplace_back(
        OutgoingColumn{names_[index], units_ != nullptr ? std::string{(*units_)[index]} : "", headings_.back()->line});
    for (const auto& [serial, row] : panels_) {
      add_value(serial, (*row)[index], column);
    }
  }

  void read_items(std::size_t item, std::size_t value, std::optional<std::size_t> unit) {
    std::map<std::string_view, std::size_t> places;
    for (const auto& [serial, row] : panels_) {
      const auto [place, is_new] = places.try_emplace((*row)[item], read_.columns.size());
      if (is_new) {
        read_.columns.push_back({normal_name((*row)[item]), unit ? std::string{(*row)[*unit]} : "", row->line});
      }
      add_value(serial, (*row)[value], read_.columns[place->second]);
    }
  }

  const CellTable& table_;
  const SerialFinder& our_serial_;
  std::vector<Message>& guesses_;
  std::map<std::string, std::vector<std::string>> unread_;  // By their heading.
  Grid grid_;
  bool is_turned_{};
  std::size_t serial_column_{};
  std::vector<std::pair<std::string, const TableRow*>> panels_;
  std::vector<const TableRow*> headings_;  // From the top down.
  const TableRow* units_{};
  std::vector<std::string> names_;  // The whole heading of each column.
  DecimalMark mark_{};
  std::set<std::string> repeated_;
  OutgoingTable read_;
};

}  // namespace

Interpreted<OutgoingTable> read_outgoing_table(TableFile file, const std::vector<std::string>& our_serials) {
  const SerialFinder our_serial{our_serials};
  return interpret(std::move(file),
                   [&](const CellTable& table, const TableHints& hints, std::vector<Message>& guesses) {
                     return OutgoingReader{table, our_serial, guesses}.read(hints);
                   });
}

}  // namespace panelqc

#include "formats/outgoing/column_matches.hpp"

#include <algorithm>

#include "core/base/unicode.hpp"
#include "formats/outgoing/heading_keys.hpp"
#include "formats/table/cell_numbers.hpp"

namespace panelqc {
namespace {

struct ColumnMatch {
  std::string key;  // It is empty for a column that is left out.
  std::optional<double> factor;
};

double middle_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

class ColumnMatcher {
public:
  ColumnMatcher(const OutgoingTable& table, const ValuesByPanel& ours) : table_{table}, ours_{ours} {
    for (const auto& [serial, panel] : ours) {
      for (const auto& [key, measurement] : panel.values) {
        keys_.try_emplace(key, &measurement);
      }
    }
  }

  void take(const std::string& text) {
    const auto equals = text.rfind('=');
    if (equals == std::string::npos) {
      throw InputError{coded("match_malformed", "{} must be a heading and a key, as in CR=contrast.", quote(text))};
    }
    const auto heading = normal_name(trim(std::string_view{text}.substr(0, equals)));
    const auto parts = split(std::string_view{text}.substr(equals + 1), '*');
    const ColumnMatch match{lower(trim(parts.front())), parts.size() > 1 ? parse_cell(trim(parts[1])) : std::nullopt};
    Names headings;
    std::ranges::transform(table_.columns, std::back_inserter(headings),
                           [](const OutgoingColumn& column) { return std::string_view{column.heading}; });
    if (std::ranges::none_of(headings, [&](auto each) { return same_ignoring_case(each, heading); })) {
      throw InputError{
          {table_.file},
          coded("no_such_reading_column", "there is no column {}. {}", quote(heading), suggest(heading, headings))};
    }
    if (!match.key.empty() && !keys_.contains(match.key)) {
      throw InputError{coded("key_never_measured", "none of these runs has measured {}.", quote(match.key))};
    }
    if (parts.size() > 1 && match.factor.value_or(0) <= 0) {
      throw InputError{coded("match_malformed", "{} must be a heading and a key, as in CR=contrast.", quote(text))};
    }
    given_[lower(heading)] = match;
  }

  Interpreted<MatchedTable> match(OtherColumns others) {
    constexpr std::size_t most_named = 100;
    InputErrors questions;
    std::vector<Message> left_out;
    for (const auto& column : table_.columns) {
      questions.attempt([&] {
        const auto given = given_.find(lower(column.heading));
        auto found = given != given_.end() ? given->second : ColumnMatch{};
        if (given == given_.end() && others == OtherColumns::guess) {
          found.key = key_for(column);
        }
        if (!found.key.empty()) {
          add(column, found);
        } else if (!column.heading.empty() && left_out.size() < most_named) {
          left_out.emplace_back(quote(column.heading));
        }
      });
    }
    questions.throw_if_any();
    if (taken_.empty()) {
      throw InputError{
          {table_.file},
          coded("no_column_matched", "no column is of a key that was measured here: {}. Match one, as in CR=contrast.",
                joined(left_out, ", "))};
    }
    if (!left_out.empty() && others == OtherColumns::guess) {
      matched_.guesses.push_back(coded("columns_left_out", "These columns were left out: {}.", joined(left_out, ", ")));
    }
    for (const auto& [serial, verdict] : table_.verdicts) {
      matched_.value.panels[upper(serial)].verdict = verdict;
    }
    return std::move(matched_);
  }

private:
  [[noreturn]] void ask(const OutgoingColumn& column, const Message& question) const {
    throw InputError{{table_.file, column.line}, question};
  }

  [[nodiscard]] std::string key_for(const OutgoingColumn& column) const {
    for (const auto& [key, measurement] : keys_) {
      if (same_ignoring_case(column.heading, key) || same_ignoring_case(column.heading, measurement->label.text)) {
        return key;
      }
    }
    auto keys = keys_for_heading(column.heading + (column.unit.empty() ? "" : " (" + column.unit + ")"));
    std::erase_if(keys, [&](const std::string& key) {
      return !keys_.contains(key) ||
             std::ranges::any_of(given_, [&](const auto& each) { return each.second.key == key; });
    });
    if (keys.size() > 1) {
      ask(column, coded("column_ambiguous", "the column {0} could be any of {1}. Match it, as in \"{2}={3}\".",
                        quote(column.heading), fmt::join(keys, ", "), column.heading, keys.front()));
    }
    return keys.empty() ? "" : keys.front();
  }

  [[nodiscard]] double factor_for(const OutgoingColumn& column, const ColumnMatch& match) const {
    if (match.factor) {
      return *match.factor;
    }
    const auto& ours = keys_.at(match.key)->unit;
    const auto stated = unit_in_heading(column.unit.empty() ? column.heading : column.unit);
    const auto factor = stated ? conversion_factor(symbol(*stated), ours) : 1.0;
    if (!factor) {
      ask(column,
          coded("column_in_other_unit",
                "the column {} is in {}, which {} is not. Leave it out with \"{}=\", or match it with a factor.",
                quote(column.heading), symbol(*stated), match.key, column.heading));
    }
    return *factor;
  }

  // No two stations differ by a factor of three. Such a column is in another unit, or is something else.
  void require_same_scale(const OutgoingColumn& column, const std::string& key, double factor) const {
    constexpr double most_apart = 3;
    std::vector<double> theirs;
    std::vector<double> ours;
    for (const auto& [serial, value] : column.values) {
      const auto panel = ours_.find(upper(serial));
      if (panel != ours_.end() && panel->second.values.contains(key)) {
        theirs.push_back(value * factor);
        ours.push_back(panel->second.values.at(key).value);
      }
    }
    if (ours.empty() || middle_of(ours) == 0) {
      return;
    }
    if (const double ratio = middle_of(theirs) / middle_of(ours); ratio > most_apart || ratio < 1 / most_apart) {
      ask(column,
          coded("column_on_other_scale",
                "the column {} has about {:.4g}, where our {} is {:.4g}. Leave it out with \"{}=\", or give a "
                "factor, as in \"{}={}*0.01\".",
                quote(column.heading), middle_of(theirs), key, middle_of(ours), column.heading, column.heading, key));
    }
  }

  void add(const OutgoingColumn& column, const ColumnMatch& match) {
    if (const auto [first, is_new] = taken_.try_emplace(match.key, column.heading); !is_new) {
      ask(column, coded("columns_alike", "both {} and {} could be {}. Match one, as in \"{}={}\".",
                        quote(first->second), quote(column.heading), match.key, first->second, match.key));
    }
    const double factor = factor_for(column, match);
    if (!match.factor) {
      require_same_scale(column, match.key, factor);
    }
    for (const auto& [serial, value] : column.values) {
      matched_.value.panels[upper(serial)].values[match.key] = {.value = value * factor,
                                                                .unit = keys_.at(match.key)->unit};
    }
    matched_.value.matches.push_back(
        fmt::format("{}={}{}", column.heading, match.key, match.factor ? fmt::format("*{}", factor) : ""));
  }

  const OutgoingTable& table_;
  const ValuesByPanel& ours_;
  std::map<std::string, const Measurement*> keys_;  // One value of each key that we have measured.
  std::map<std::string, ColumnMatch> given_;
  std::map<std::string, std::string> taken_;  // The heading of each key's column.
  Interpreted<MatchedTable> matched_;
};

}  // namespace

Interpreted<MatchedTable> match_columns(const OutgoingTable& table, const ValuesByPanel& ours,
                                        std::span<const std::string> given, OtherColumns others) {
  ColumnMatcher matcher{table, ours};
  for (const auto& text : given) {
    matcher.take(text);
  }
  return matcher.match(others);
}

}  // namespace panelqc

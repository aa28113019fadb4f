#include "metrology/waveform_file.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/encoding.hpp"
#include "core/errors.hpp"
#include "core/table.hpp"
#include "core/text.hpp"

namespace panelqc {
namespace {

using Column = NumberTable::Column;

constexpr double largest_value = 9e37;  // From here up, a scope means "no value".

// The unit in `time_ms`, `Time (µs)`, `timeMs` or `Second`.
std::optional<Unit> time_unit_in(std::string_view heading) {
  auto text = replace_all(replace_all(lower(heading), "time", " "), "milliseconds", "ms");
  text = replace_all(text, "microseconds", "us");
  std::ranges::replace_if(
      text,
      [](char c) {
        return contains("_()[]/-.,", {&c, 1});
      },
      ' ');
  for (const auto word : words(text)) {
    if (const auto unit = find_unit(word); unit && same_dimension(*unit, Unit::second)) {
      return unit;
    }
  }
  return std::nullopt;
}

std::optional<Unit> time_unit_of(const NumberTable& table, const Column& column) {
  // Rows further up are titles, whose words mean something else.
  auto headings = table.headings(column);
  headings.resize(std::min<std::size_t>(headings.size(), 2));
  for (const auto& heading : headings) {
    if (const auto unit = words(heading).size() <= 3 ? time_unit_in(heading) : std::nullopt) {
      return unit;
    }
  }
  return std::nullopt;
}

// Scopes put the interval under its name (Rigol) or beside it (Tektronix, Siglent).
std::optional<Seconds> stated_interval(const NumberTable& table) {
  const auto value_at = [&](std::size_t row, std::size_t column) {
    const bool exists = row < table.header.size() && column < table.header[row].size();
    return exists ? parse_cell(table.header[row][column]) : std::nullopt;
  };
  for (std::size_t row = 0; row < table.header.size(); ++row) {
    for (std::size_t column = 0; column < table.header[row].size(); ++column) {
      const auto name = lower(table.header[row][column]);
      if (!contains(name, "increment") && !contains(name, "sample interval")) {
        continue;
      }
      if (const auto value = value_at(row, column + 1) ? value_at(row, column + 1) : value_at(row + 1, column)) {
        return Seconds{convert(*value, time_unit_in(name).value_or(Unit::second), Unit::second)};
      }
    }
  }
  return std::nullopt;
}

bool counts_rows(const Column& column) {
  const auto& values = column.values;
  return values.front() == std::round(values.front()) &&
         std::ranges::adjacent_find(values, [](double a, double b) { return b != a + 1; }) == values.end();
}

const Column& signal_column(const NumberTable& table, const Column* time, const std::string& wanted,
                            const std::string& file) {
  std::vector<const Column*> candidates;
  for (const auto& column : table.columns) {
    const auto is_wanted = [&](const std::string& heading) { return same_ignoring_case(heading, wanted); };
    const bool chosen =
        std::ranges::any_of(table.headings(column), is_wanted) || wanted == std::to_string(column.index + 1);
    if (&column != time && !counts_rows(column) && (wanted.empty() || chosen)) {
      candidates.push_back(&column);
    }
  }
  if (candidates.size() > 1) {
    throw InputError{{file, table.lines.front()},
                     fmt::format("{} columns could be the signal. Choose one with --column, by heading or number.",
                                 candidates.size())};
  }
  if (candidates.empty()) {
    throw InputError{
        {file, table.lines.front()},
        wanted.empty()
            ? "this needs a column of times and one of the signal, each of bare numbers with no unit or space in them."
            : fmt::format("there is no signal column {}.", quote(wanted))};
  }
  return *candidates.front();
}

// None where the rows are only numbered, and the header gives their interval.
const Column* time_column(const NumberTable& table, bool interval_is_stated) {
  for (const auto& column : table.columns) {
    const auto headings = table.headings(column);
    const bool named =
        time_unit_of(table, column) || (!headings.empty() && lower(headings.front()).starts_with("time"));
    if (named && !(interval_is_stated && counts_rows(column))) {
      return &column;
    }
  }
  const auto& first = table.columns.front();
  return interval_is_stated && (counts_rows(first) || table.columns.size() == 1) ? nullptr : &first;
}

// Printed times are rounded, and loggers jitter. Beyond that, the signal is interpolated onto an even grid.
std::vector<double> evenly_spaced(const NumberTable& table, const Column& time, const Column& signal, double step,
                                  const std::string& file) {
  const auto& t = time.values;
  const auto grid = [&](std::size_t i) { return t.front() + static_cast<double>(i) * step; };
  bool even = true;
  for (std::size_t i = 1; i < t.size(); ++i) {
    if (t[i] < t[i - 1] || step <= 0 || t[i] - t[i - 1] > 20 * step) {
      throw InputError{{file, table.lines[i]},
                       fmt::format("the time goes from {} to {}. It must rise, without gaps.", t[i - 1], t[i])};
    }
    even = even && std::abs(t[i] - grid(i)) <= step;
  }
  auto samples = signal.values;
  for (std::size_t i = 0, next = 1; !even && i < samples.size(); ++i) {
    while (next + 1 < t.size() && t[next] <= grid(i)) {
      ++next;
    }
    const double gap = t[next] - t[next - 1];
    samples[i] = std::lerp(signal.values[next - 1], signal.values[next], gap > 0 ? (grid(i) - t[next - 1]) / gap : 0);
  }
  return samples;
}

}  // namespace

Waveform read_waveform(std::string_view content, const std::string& file, const WaveformHints& hints) {
  const auto table = read_number_table(decode_text(content), file);
  if (table.lines.size() < 2) {
    throw InputError{{file}, "a capture needs more than one row of numbers."};
  }
  for (const auto& column : table.columns) {
    const auto huge = std::ranges::find_if(column.values, [](double v) { return std::abs(v) >= largest_value; });
    if (huge != column.values.end()) {
      throw InputError{{file, table.lines[huge - column.values.begin()]},
                       fmt::format("{} is an instrument's mark for no value.", *huge)};
    }
  }
  const auto stated = stated_interval(table);
  const auto* time = time_column(table, stated.has_value());
  const auto& signal = signal_column(table, time, hints.column, file);
  if (time == nullptr) {
    if (stated < Seconds{1ns} / 1000) {
      throw InputError{{file}, "the increment in the header must be above zero."};
    }
    return {stated.value_or(0s), signal.values};
  }
  const double span = time->values.back() - time->values.front();
  const double step = span / static_cast<double>(time->values.size() - 1);
  auto samples = evenly_spaced(table, *time, signal, std::abs(step) < 1e-15 ? 0 : step, file);
  const auto unit = hints.time_unit ? hints.time_unit : time_unit_of(table, *time);
  // Scopes write seconds without saying so. That is believed only where it makes a plausible capture.
  if (!unit && (step > 1e-3 || span > 20)) {
    throw InputError{{file, table.lines.front()},
                     "the file does not say what unit its times are in. Give it, as in --time-unit ms."};
  }
  return {Seconds{convert(step, unit.value_or(Unit::second), Unit::second)}, std::move(samples)};
}

}  // namespace panelqc

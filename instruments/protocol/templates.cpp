#include "instruments/protocol/templates.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include <fmt/format.h>

#include "core/base/errors.hpp"
#include "instruments/protocol/scpi.hpp"

namespace panelqc {
namespace {

struct GapName {
  std::string_view name;
  Unit unit{};
};

constexpr std::array gap_names = std::to_array<GapName>({{"*"},
                                                         {"channel"},
                                                         {"voltage", Unit::volt},
                                                         {"current", Unit::ampere},
                                                         {"luminance", Unit::nit},
                                                         {"x"},
                                                         {"y"},
                                                         {"frequency", Unit::hertz},
                                                         {"width"},
                                                         {"height"},
                                                         {"left"},
                                                         {"top"},
                                                         {"red"},
                                                         {"green"},
                                                         {"blue"},
                                                         {"field_red"},
                                                         {"field_green"},
                                                         {"field_blue"},
                                                         {"value"},
                                                         {"bytes"},
                                                         {"count"},
                                                         {"duty", Unit::percent},
                                                         {"temperature", Unit::celsius},
                                                         {"humidity", Unit::percent},
                                                         {"stage_x", Unit::millimetre},
                                                         {"stage_y", Unit::millimetre},
                                                         {"horizontal", Unit::degree},
                                                         {"vertical", Unit::degree}});

// `name`, `name:digits`, and either with a unit after a space.
Gap read_gap(std::string before, std::string_view inside) {
  constexpr std::size_t most_digits = 12;
  const auto parts = words(inside);
  const auto head = split(parts.empty() ? inside : parts.front(), ':');
  Gap gap{std::move(before), lower(head.front()), std::string{head.size() > 1 ? head[1] : ""}};
  const auto* const known = std::ranges::find(gap_names, gap.name, &GapName::name);
  if (known == gap_names.end()) {
    throw InputError{
        coded("unknown_gap", "{} is no value. {}", quote(gap.name), suggest(gap.name, names_of(gap_names)))};
  }
  if (parts.size() > 2 || head.size() > 2 || gap.digits.size() > most_digits ||
      gap.digits.find_first_not_of("0.") != std::string::npos) {
    throw InputError{
        coded("gap_malformed", "{} must be written like {{voltage V}} or {{voltage:00.00 V}}.", quote(inside))};
  }
  const auto unit = find_unit(parts.size() > 1 ? parts[1] : "");
  if (!unit || !same_dimension(*unit, known->unit)) {
    throw InputError{known->unit == Unit::none
                         ? coded("gap_has_no_unit", "{} has no unit.", gap.name)
                         : coded("gap_needs_unit", "{0} needs the instrument's unit, as in {{{0} {1}}}.", gap.name,
                                 symbol(known->unit))};
  }
  gap.scale = convert(1, *unit, known->unit);
  return gap;
}

// Takes it off the front, with any blanks before it.
std::optional<double> take_number(std::string_view& text) {
  const auto start = std::min(text.find_first_not_of(" +"), text.size());
  double ignored{};
  const auto length = std::from_chars(text.data() + start, text.data() + text.size(), ignored).ptr - text.data();
  const auto value = parse_scpi_number(text.substr(0, length));
  text.remove_prefix(length);
  return value;
}

}  // namespace

Template::Template(std::string_view text) : text_{text} {
  std::string before;
  for (auto open = text.find('{'); open != std::string_view::npos; open = text.find('{')) {
    before += text.substr(0, open);
    const auto close = text.find('}', open);
    if (text.substr(open).starts_with("{{")) {
      before += '{';
      text.remove_prefix(open + 2);
    } else if (close == std::string_view::npos) {
      throw InputError{coded("brace_open", "this {{ has no }}. For a brace itself, write {{{{.")};
    } else {
      gaps_.push_back(read_gap(std::exchange(before, {}), text.substr(open + 1, close - open - 1)));
      text.remove_prefix(close + 1);
    }
  }
  gaps_.push_back({before.append(text)});
}

bool Template::has(std::string_view name) const { return std::ranges::count(gaps_, name, &Gap::name) > 0; }

std::string CommandTemplate::fill(const Values& values, std::string_view bytes) const {
  std::string command;
  for (const auto& [before, name, digits, scale] : gaps()) {
    command += before;
    if (name == "bytes") {
      command += bytes;
    } else if (!name.empty()) {
      const double value = values.at(name) / scale;
      const auto decimals = contains(digits, ".") ? split(digits, '.').back().size() : 0;
      command +=
          digits.empty() ? fmt::format("{:.6g}", value) : fmt::format("{:0{}.{}f}", value, digits.size(), decimals);
    }
  }
  return command;
}

std::optional<Values> ReplyPattern::match(std::string_view reply) const {
  Values values;
  bool skipping = false;
  for (const auto& gap : gaps()) {
    const auto at = gap.name.empty() ? reply.rfind(gap.before) : reply.find(gap.before);
    if (skipping ? at == std::string_view::npos : !reply.starts_with(gap.before)) {
      return std::nullopt;
    }
    reply.remove_prefix((skipping ? at : 0) + gap.before.size());
    skipping = gap.name == "*";
    if (!skipping && !gap.name.empty()) {
      const auto number = take_number(reply);
      if (!number) {
        return std::nullopt;
      }
      values[gap.name] = *number * gap.scale;
    }
  }
  return reply.empty() ? std::optional{values} : std::nullopt;
}

}  // namespace panelqc

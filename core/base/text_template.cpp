#include "core/base/text_template.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/base/text.hpp"

namespace panelqc {
namespace {

constexpr std::size_t longest_gap = 80;

bool is_number_form(std::string_view form) {
  return form == "hex" || form.find_first_not_of("0.") == std::string_view::npos;
}

std::string in_form(double number, std::string_view form) {
  if (form == "hex") {
    return fmt::format("{:X}", std::llround(number));
  }
  const auto decimals = contains(form, ".") ? split(form, '.').back().size() : 0;
  return form.empty() ? fmt::format("{:.7g}", number) : fmt::format("{:0{}.{}f}", number, form.size(), decimals);
}

}  // namespace

TextTemplate::TextTemplate(std::string_view text) {
  for (auto open = text.find('{'); open != std::string_view::npos; open = text.find('{')) {
    rest_ += text.substr(0, open);
    text.remove_prefix(open + 1);
    const auto close = text.substr(0, longest_gap).find('}');
    const auto parts = split(text.substr(0, close == std::string_view::npos ? 0 : close), ':');
    const auto form = parts.size() > 1 ? parts[1] : "";
    if (is_identifier(parts.front()) && parts.size() <= 2 && is_number_form(form)) {
      gaps_.push_back({std::exchange(rest_, {}), lower(parts.front()), std::string{form}});
      text.remove_prefix(close + 1);
    } else {
      rest_ += '{';
    }
  }
  rest_ += text;
}

std::vector<std::string> TextTemplate::names() const {
  std::vector<std::string> found;
  std::ranges::transform(gaps_, std::back_inserter(found), &Gap::name);
  return found;
}

std::string TextTemplate::fill(const Lookup& lookup, const Escape& escape) const {
  std::string filled;
  for (const auto& [before, name, form] : gaps_) {
    const auto value = lookup(name);
    const auto* const number = std::get_if<double>(&value);
    filled += before + (number != nullptr ? in_form(*number, form) : escape(std::get<std::string>(value)));
  }
  return filled + rest_;
}

}  // namespace panelqc

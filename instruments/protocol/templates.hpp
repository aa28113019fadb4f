#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/text.hpp"
#include "core/base/units.hpp"

// Text with gaps for numbers, as in `VSET{channel}:{voltage:00.00 V}`. Each constructor throws InputError, without a
// place.
namespace panelqc {

// Values by their names, in volts, amperes, hertz and cd/m2.
using Values = std::map<std::string, double, std::less<>>;

struct Gap {
  std::string before;  // The text since the last gap.
  std::string name;    // `*` in a reply stands for any text, and the last gap of all has none.
  std::string digits;  // A form such as `00.00`, or empty.
  double scale{1};     // The factor from the instrument's unit to ours.
};

class Template {
public:
  explicit Template(std::string_view text);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::vector<Gap>& gaps() const { return gaps_; }
  [[nodiscard]] bool has(std::string_view name) const;

private:
  std::string text_;
  std::vector<Gap> gaps_;
};

class CommandTemplate : public Template {
public:
  using Template::Template;

  // `bytes` is the text for the gap of that name, which alone is no number.
  [[nodiscard]] std::string fill(const Values& values, std::string_view bytes = {}) const;
};

// It never goes back, so a match takes no longer than a search. `{*}` ends where the text after it is first found.
class ReplyPattern : public Template {
public:
  using Template::Template;

  [[nodiscard]] std::optional<Values> match(std::string_view reply) const;
};

}  // namespace panelqc

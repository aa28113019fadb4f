#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace panelqc {

// Text with gaps for values, as in `VCOM {vcom}`. A number may have a form: `{vcom:0.00}` or `{vcom:hex}`. Any other
// brace stands for itself.
class TextTemplate {
public:
  using Filling = std::variant<double, std::string>;
  using Lookup = std::function<Filling(const std::string& name)>;
  using Escape = std::function<std::string(const std::string& text)>;

  explicit TextTemplate(std::string_view text);

  // In lower case.
  [[nodiscard]] std::vector<std::string> names() const;
  // Each text that fills a gap goes through `escape` first, so that it stays text where the result is used.
  [[nodiscard]] std::string fill(const Lookup& lookup, const Escape& escape = std::identity{}) const;

private:
  struct Gap {
    std::string before;
    std::string name;
    std::string form;
  };

  std::vector<Gap> gaps_;
  std::string rest_;
};

}  // namespace panelqc

#pragma once

#include "core/base/text_template.hpp"
#include "core/yaml/source.hpp"

namespace panelqc {

// A label in ZPL II, with gaps such as `{serial}` in its fields. Whatever fills a gap stays data to the printer.
class ZplTemplate {
public:
  // Throws InputError, with file and line, for a gap that is none of `known` or that stands outside a field.
  ZplTemplate(const Source& source, const Names& known);

  [[nodiscard]] std::string fill(const TextTemplate::Lookup& lookup) const;

private:
  struct Field {
    std::string commands;  // All since the field before, up to this one's data.
    TextTemplate data;
    char hex_mark{};
  };

  std::vector<Field> fields_;
  std::string rest_;
};

}  // namespace panelqc

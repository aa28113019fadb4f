#include "core/base/errors.hpp"

#include <fmt/format.h>

namespace panelqc {

std::string to_string(const Location& where) {
  if (where.line == 0) {
    return where.file;
  }
  if (where.column == 0) {
    return fmt::format("{}:{}", where.file, where.line);
  }
  return fmt::format("{}:{}:{}", where.file, where.line, where.column);
}

InputError::InputError(const Location& where, std::string_view cause)
    : runtime_error{fmt::format("{}: {}", to_string(where), cause)} {}

}  // namespace panelqc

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

Message message_of(const std::exception& error) {
  const auto* const ours = dynamic_cast<const CodedError*>(&error);
  return ours != nullptr ? ours->message() : coded("internal", "{}", error.what());
}

InputError::InputError(const Location& where, const Message& cause)
    : CodedError{within(verbatim(to_string(where)), cause)}, cause_{cause} {}

}  // namespace panelqc

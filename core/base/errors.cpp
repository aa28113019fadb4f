#include "core/base/errors.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panelqc {

std::string to_string(const Location& where) {
  if (where.line == 0) {
    return where.file.text();
  }
  if (where.column == 0) {
    return fmt::format("{}:{}", where.file.text(), where.line);
  }
  return fmt::format("{}:{}:{}", where.file.text(), where.line, where.column);
}

Message message_of(const std::exception& error) {
  const auto* const ours = dynamic_cast<const CodedError*>(&error);
  return ours != nullptr ? ours->message() : coded("internal", "{}", error.what());
}

InputError::InputError(const Location& where, const Message& cause)
    : CodedError{within(verbatim(to_string(where)), cause)}, where_{where}, cause_{cause} {}

void InputErrors::add(const InputError& error) {
  const auto is_same = [&](const InputError& other) { return other.message().text == error.message().text; };
  if (!is_full() && std::ranges::none_of(errors_, is_same)) {
    errors_.push_back(error);
  }
}

void InputErrors::throw_if_any() const {
  if (errors_.size() == 1) {
    throw InputError{errors_.front()};
  }
  std::vector<Message> lines;
  std::ranges::transform(errors_, std::back_inserter(lines), &InputError::message);
  if (!lines.empty()) {
    throw InputError{joined(lines, "\n")};
  }
}

}  // namespace panelqc

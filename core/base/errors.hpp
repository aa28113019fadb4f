#pragma once

#include <concepts>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/message.hpp"

namespace panelqc {

// Every value of a file has its name, so copies share the text.
class InputName {
public:
  InputName() = default;
  template <std::convertible_to<std::string> Text>
  InputName(Text name) : name_{std::make_shared<const std::string>(std::move(name))} {}

  [[nodiscard]] std::string text() const { return name_ ? *name_ : ""; }

private:
  std::shared_ptr<const std::string> name_;
};

// A place in a user's input. Lines and columns count from 1; 0 means that there is none.
struct Location {
  InputName file;
  int line{};
  int column{};
};

[[nodiscard]] std::string to_string(const Location& where);

class CodedError : public std::runtime_error {
public:
  explicit CodedError(Message message) : runtime_error{message.text}, message_{std::move(message)} {}

  [[nodiscard]] const Message& message() const { return message_; }

private:
  Message message_;
};

// An exception from a library gets the code `internal`.
[[nodiscard]] Message message_of(const std::exception& error);

// The user's file or argument cannot be used.
class InputError : public CodedError {
public:
  using CodedError::CodedError;
  InputError(const Location& where, const Message& cause);

  [[nodiscard]] bool has_place() const { return cause_.has_value(); }
  // A value that comes from no file, such as a field of a request, has its name in place of the file's.
  [[nodiscard]] const Location& where() const { return where_; }
  // The message without its file and line.
  [[nodiscard]] const Message& cause() const { return cause_ ? *cause_ : message(); }

private:
  Location where_;
  std::optional<Message> cause_;
};

// Gathers the errors of parts that do not depend on each other, so that a user sees them all at once.
class InputErrors {
public:
  // Returns whether the action ended without an error.
  template <class Action>
  bool attempt(Action action) {
    try {
      action();
      return true;
    } catch (const InputError& error) {
      add(error);
      return false;
    }
  }

  void add(const InputError& error);
  [[nodiscard]] const std::vector<InputError>& all() const { return errors_; }
  // Further errors are dropped.
  [[nodiscard]] bool is_full() const { return errors_.size() >= most_errors; }
  [[nodiscard]] bool any() const { return !errors_.empty(); }
  // The error that it throws has one line for each error that was collected.
  void throw_if_any() const;

private:
  static constexpr std::size_t most_errors = 100;

  std::vector<InputError> errors_;
};

// The input is well-formed, but this is not the moment or the lot for it.
class Refusal : public InputError {
public:
  using InputError::InputError;
};

// Whoever asks has not shown that they may.
class Denial : public Refusal {
public:
  using Refusal::Refusal;
};

// The station could not tell. It is never the panel's fault.
class StationFault : public CodedError {
public:
  using CodedError::CodedError;
};

// The operator or a signal asked the run to end.
class Stopped : public CodedError {
public:
  explicit Stopped(Message why = coded("stopped", "stopped by the operator or a signal"))
      : CodedError{std::move(why)} {}
};

}  // namespace panelqc

#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace panelqc {

// A place in a user's input. Lines and columns count from 1; 0 means that there is none.
struct Location {
  std::string file;
  int line{};
  int column{};
};

[[nodiscard]] std::string to_string(const Location& where);

// The user's file or argument cannot be used.
class InputError : public std::runtime_error {
public:
  using runtime_error::runtime_error;
  InputError(const Location& where, std::string_view cause);
};

// Bad input that a program may want to tell from the rest, or to put into its own words.
class Refusal : public InputError {
public:
  Refusal(std::string kind, const std::string& message) : InputError{message}, code{std::move(kind)} {}

  std::string code;
};

// The station could not tell. It is never the panel's fault.
class StationFault : public std::runtime_error {
public:
  using runtime_error::runtime_error;
};

// The operator or a signal asked the run to end.
class Stopped : public std::runtime_error {
public:
  explicit Stopped(const std::string& why = "stopped by the operator or a signal") : runtime_error{why} {}
};

}  // namespace panelqc

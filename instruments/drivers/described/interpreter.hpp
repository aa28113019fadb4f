#pragma once

#include "instruments/drivers/described/description.hpp"

namespace panelqc {

// Carries out a description's commands over a link. Both must outlive it.
class Interpreter {
public:
  struct Answer {
    std::string meaning{"ok"};
    Values values;
    std::string reply;  // The last one.
  };

  Interpreter(const Description& description, Link& link);

  // Skips what is stale, empties the error queue, sets up, and returns the instrument's identity.
  std::string handshake(const std::stop_token& stop);

  // Lines that await no reply go out even to an instrument that no longer answers.
  Answer run(std::string_view command, const Values& values, const std::stop_token& stop, std::string_view bytes = {});
  // Carries out the command, and then the error query must find nothing. A command that the file leaves out does
  // nothing.
  void set(std::string_view command, const Values& values, const std::stop_token& stop);
  // The line is one of the file's own commands, with its value if it takes one, or else it is sent as it is.
  std::string raw(std::string_view line, const std::stop_token& stop);

  [[nodiscard]] bool has(std::string_view command) const { return description_->has(command); }

  // Throws unless the very next reply is its identity.
  void require_in_step(const std::stop_token& stop);

private:
  Answer run(const Script& script, const Values& values, const std::stop_token& stop, std::string_view bytes = {});
  [[nodiscard]] std::string run_own(const Script& script, std::string_view argument, const std::stop_token& stop);
  [[nodiscard]] std::string ask(std::string_view line, Seconds patience, const std::stop_token& stop);
  [[nodiscard]] std::string next_line();
  [[nodiscard]] std::optional<std::string> next_error(const std::stop_token& stop);
  void require_no_error(const std::stop_token& stop);

  const Description* description_;
  Link* link_;
};

}  // namespace panelqc

#pragma once

#include "instruments/bench/drivers.hpp"
#include "instruments/protocol/templates.hpp"

namespace panelqc {

// One line to send, and the replies that may come. With none, none is awaited.
struct Exchange {
  CommandTemplate send;
  std::vector<std::pair<std::string, ReplyPattern>> replies;  // Each reply comes with its meaning.
  Seconds patience{};
};

using Script = std::vector<Exchange>;

// An instrument's protocol, as a driver file gives it.
struct Description {
  std::string terminator;
  std::string reply_terminator;
  Seconds pause{};
  std::map<std::string, Script, std::less<>> commands;  // These include `identify`, `errors` and `set_up`.
  std::map<std::string, Script, std::less<>> own_commands;

  [[nodiscard]] bool has(std::string_view command) const { return commands.contains(command); }
};

// Throws InputError, with file and line.
[[nodiscard]] Driver load_driver(const Source& source);

[[nodiscard]] std::unique_ptr<Instrument> make_described(const Description& description, const DriverContext& context);

}  // namespace panelqc

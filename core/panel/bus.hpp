#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/units.hpp"

namespace panelqc {

using Bytes = std::vector<std::uint8_t>;

enum class BusKind {
  i2c,
  spi,
  spi_9bit,  // A ninth bit before each byte tells a command from its parameters.
  bridge,    // Any other, such as MIPI DSI, which only an instrument with a driver file reaches.
};

// A command with its parameters, or else a wait.
struct BusAction {
  Bytes bytes;
  Seconds wait{};
};

// What a command reads back from a panel of the right model.
struct IdentityRegister {
  Bytes command;
  Bytes expected;
};

// The way to the controller of a panel that shows nothing until it has been initialised.
struct BusSpec {
  BusKind kind{};
  int address{};  // On I2C.
  Hertz speed{1e6};
  int spi_mode{};
  int dummy_bits{};  // The clocks between an SPI command and the first bit of its answer.
  std::vector<IdentityRegister> identity;
  std::vector<BusAction> init;
  std::vector<BusAction> sleep;
  std::vector<Bytes> volatile_commands;  // What these set is forgotten when the power goes.
  std::vector<Bytes> one_time_commands;  // These burn memory that can be written only once.

  [[nodiscard]] bool is_volatile(const Bytes& written) const;
  [[nodiscard]] bool burns(const Bytes& written) const;
};

// Reads bytes in hex as datasheets print them: `3A 55`, `0x3A, 0x55` or `3Ah 55h`. None for any other text.
[[nodiscard]] std::optional<Bytes> parse_bus_bytes(std::string_view text);
[[nodiscard]] std::string spaced_hex(const Bytes& bytes);
// Whether every bit is high, or every bit low, as on a line that nothing drives.
[[nodiscard]] bool is_what_nobody_answers(const Bytes& read);

}  // namespace panelqc

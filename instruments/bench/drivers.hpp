#pragma once

#include <functional>
#include <memory>
#include <span>

#include "core/record/operator.hpp"
#include "instruments/bench/bench.hpp"
#include "instruments/roles/meter.hpp"
#include "instruments/roles/supply.hpp"
#include "instruments/transport/link.hpp"

namespace panelqc {

// Says how each instrument is reached: over a real wire, or in the simulated bench.
using Connector = std::function<std::unique_ptr<Transport>(const InstrumentConfig&)>;

struct DriverContext {
  const InstrumentConfig& config;
  const Connector& connector;
  Clock& clock;
  Operator& person;

  [[nodiscard]] Link make_link() const;
};

// What a generator can do besides drawing.
struct VideoAbilities {
  bool switches{};
  bool sets_timing{};
  bool reads_edid{};
  bool is_own_screen{};
  int most_squares{};  // The most squares of one colour that its chessboard can have.
};

// What is known of a driver without an instrument, so that a plan can be checked against it.
struct Driver {
  std::string name;
  Role role{};
  std::function<std::unique_ptr<Instrument>(const DriverContext&)> make;
  std::unique_ptr<Transport> (*connect)(const Address&){};  // For what is no socket, port or USBTMC device.
  bool has_address{true};
  int port{};  // Its usual one, if it is on the LAN.
  SerialSettings serial;
  std::pair<int, int> channels{1, 1};  // The first and the last channel. A meter's channels are its probes.
  std::vector<ChannelRange> outputs;
  std::vector<int> common_negative;  // The outputs whose negative terminals are joined inside it.
  VideoAbilities video;
  FastLight fast_light{};
  std::vector<BusKind> carries;  // The buses that it reaches. With none, it is taken to reach any.
  Names own_keys;                // Its keys in the bench file, beyond those of its role.
  std::string settings;          // The stored settings that it sets, or reads and refuses. Each run records this.
  std::string caveat;            // A deviation of every run that uses it.
  bool described{};              // The driver is described by a file.
  std::map<std::string, bool> own_commands;  // The commands that such a file names, and whether each takes a value.
  std::string like;  // For such a driver, the built-in one whose simulator can stand in for it, if any.
};

template <class T>
std::unique_ptr<Instrument> make_driver(const DriverContext& context) {
  return std::make_unique<T>(context);
}

template <class T>
std::unique_ptr<Transport> connect_to(const Address& address) {
  return std::make_unique<T>(address);
}

// The build makes this from the list in instruments/CMakeLists.txt.
[[nodiscard]] const std::vector<Driver>& drivers();

}  // namespace panelqc

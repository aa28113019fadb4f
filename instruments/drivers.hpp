#pragma once

#include <functional>
#include <memory>
#include <span>

#include "core/operator.hpp"
#include "instruments/bench.hpp"
#include "instruments/supply/supply.hpp"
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

// What is known of a driver without an instrument, so that a plan can be checked against it.
struct Driver {
  std::string_view name;
  Role role{};
  std::unique_ptr<Instrument> (*make)(const DriverContext&){};
  bool has_address{true};
  int port{};  // Its usual one, if it is on the LAN.
  SerialSettings serial;
  bool reads_files{};            // Its address is a folder.
  std::pair<int, int> channels;  // The first and the last.
  std::span<const ChannelRange> outputs;
};

template <class T>
std::unique_ptr<Instrument> make_driver(const DriverContext& context) {
  return std::make_unique<T>(context);
}

[[nodiscard]] std::span<const Driver> drivers();

Driver rigol_dp800();
Driver konica_minolta_ca410();
Driver quantum_data();
Driver rigol_ds1000z();
Driver grbl();
Driver manual_stage();
Driver zaber();
Driver rigol_dg1000z();
Driver numato_gpio();
Driver hwmon();

}  // namespace panelqc

#pragma once

#include <functional>
#include <memory>
#include <span>

#include "core/record/operator.hpp"
#include "instruments/bench/bench.hpp"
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
  std::pair<int, int> channels{1, 1};  // The first and the last. A meter's are its probes.
  std::vector<ChannelRange> outputs;
  VideoAbilities video;
  std::string caveat;  // A deviation of every run that uses it.
  bool described{};    // By a file.
  std::string like;    // Then the driver whose simulator can stand in for it, if there is one.
};

template <class T>
std::unique_ptr<Instrument> make_driver(const DriverContext& context) {
  return std::make_unique<T>(context);
}

template <class T>
std::unique_ptr<Transport> connect_to(const Address& address) {
  return std::make_unique<T>(address);
}

[[nodiscard]] std::span<const Driver> drivers();

Driver rigol_dp800();
Driver keysight_e36300();
Driver rs_hmp();
Driver rs_nge100();
Driver korad_ka3005p();
Driver konica_minolta_ca410();
Driver konica_minolta_ca310();
Driver konica_minolta_cs2000();
Driver topcon_bm7a();
Driver admesy();
Driver photo_research();
Driver klein_k10();
Driver quantum_data();
Driver pgenerator();
Driver screen();
Driver drm_edid();
Driver i2c_edid();
Driver rigol_ds1000z();
Driver keysight_infiniivision();
Driver grbl();
Driver manual_stage();
Driver zaber();
Driver rigol_dg1000z();
Driver numato_gpio();
Driver numato_relay();
Driver hwmon();

}  // namespace panelqc

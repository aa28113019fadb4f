#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/errors.hpp"
#include "core/panel.hpp"
#include "core/source.hpp"
#include "instruments/instrument.hpp"
#include "instruments/stage/stage.hpp"
#include "instruments/transport/transport.hpp"

namespace panelqc {

struct Driver;

struct InstrumentConfig {
  std::string name;
  const Driver* driver{};
  Role role{};
  Address address;
  SerialSettings serial;
  std::string calibration_due;  // As 2027-06-30, or empty.
  Millimetres spot{10};         // A meter's.
  Seconds latency{100ms};       // A generator's, from acknowledging a pattern to showing it.
  StageGeometry stage;
  Location where;
};

// One channel of one instrument.
struct Terminal {
  std::string instrument;
  Channel channel;
  Location where;
};

struct BacklightWiring {
  std::optional<Terminal> enable;  // None where it is tied high.
  Volts enable_level{3.3};
};

struct Bench {
  std::string name;
  bool simulated{};
  std::vector<InstrumentConfig> instruments;
  std::optional<Terminal> vdd;
  std::optional<Terminal> vled;
  std::optional<BacklightWiring> backlight;
  std::optional<Terminal> photodiode;
  Source source;
  Location where;

  [[nodiscard]] const InstrumentConfig* find(Role role) const;
  [[nodiscard]] const InstrumentConfig* find(std::string_view instrument) const;
  [[nodiscard]] const std::optional<Terminal>& rail(Rail which) const { return which == Rail::vdd ? vdd : vled; }
  [[nodiscard]] Seconds video_latency() const;

  // Its instruments are simulated inside this process.
  [[nodiscard]] bool in_process() const;
};

[[nodiscard]] Bench load_bench(const Source& source);

}  // namespace panelqc

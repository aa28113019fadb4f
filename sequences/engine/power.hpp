#pragma once

#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/clock.hpp"
#include "instruments/equipment.hpp"
#include "instruments/supply/supply.hpp"

namespace panelqc {

// The panel keeps a rail from regulating. Unlike a StationFault, this is the panel's FAIL.
class RailFault : public std::runtime_error {
public:
  RailFault(const std::string& what, std::optional<Amperes> least) : runtime_error{what}, least_vdd_current{least} {}

  std::optional<Amperes> least_vdd_current;
};

// What the supply is set to for that rail at that voltage.
[[nodiscard]] RailSetting setting_for(const RailSpec& rail, Volts voltage);
[[nodiscard]] RailSetting logic_setting(Volts level);

// The one owner of the rails, the backlight and the video output.
//
// 1. Nothing goes on until everything has been confirmed off, and has stayed off for the datasheet's off time.
// 2. Nothing goes on until every setting of every output has been read back.
// 3. The order is VDD, video, VLED, enable, and the reverse to switch off. A delay counts from the moment that the
//    supply measures a rail as up or down, not from the command.
// 4. No setting is above a rail's ceiling.
// 5. `off` ignores stop requests, goes on when an instrument fails, and assumes nothing about what is on.
class Power {
public:
  Power(const PanelSpec& panel, const Bench& bench, const Equipment& equipment, Clock& clock)
      : panel_{&panel}, bench_{&bench}, equipment_{&equipment}, clock_{&clock} {}

  void on(const std::stop_token& stop);

  // Returns what could not be confirmed. If that is nothing, the panel can be unplugged.
  [[nodiscard]] std::vector<std::string> off();
  // Throws StationFault in that case instead.
  void require_off();

  void set_voltage(Rail rail, Volts voltage, const std::stop_token& stop);
  [[nodiscard]] Load measure(Rail rail, const std::stop_token& stop);

  // Throws unless the panel still gets what it was given.
  void verify(const std::stop_token& stop);

  [[nodiscard]] bool is_on() const { return lit_at_.has_value(); }
  [[nodiscard]] Seconds lit_for() const { return lit_at_ ? clock_->now() - *lit_at_ : 0s; }
  [[nodiscard]] Volts voltage(Rail rail) const { return outputs_.at(rail).setting.voltage; }
  // Known once the panel has been on.
  [[nodiscard]] const VideoTiming& timing() const { return timing_; }

private:
  struct Output {
    std::string name;
    Terminal terminal;
    RailSetting setting;
    std::optional<Rail> rail;  // None for a logic signal.
  };

  [[nodiscard]] Supply& supply(const Terminal& terminal) const {
    return equipment_->named<Supply>(terminal.instrument);
  }
  [[nodiscard]] std::vector<Output> all_outputs() const;
  void prepare(const std::stop_token& stop);
  void prepare_video(const VideoTiming& timing, const std::stop_token& stop);
  void start_video(const std::stop_token& stop);
  void raise(const Output& output, const std::stop_token& stop);
  void await_regulation(const Output& output, const std::stop_token& stop);
  void lower(const Terminal& terminal);

  const PanelSpec* panel_;
  const Bench* bench_;
  const Equipment* equipment_;
  Clock* clock_;
  std::map<Rail, Output> outputs_;
  std::optional<Output> enable_;
  VideoTiming timing_;
  std::optional<Time> off_since_;  // Set only while everything is known to be off.
  std::optional<Time> lit_at_;
};

}  // namespace panelqc

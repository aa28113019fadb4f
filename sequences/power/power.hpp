#pragma once

#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/base/clock.hpp"
#include "instruments/roles/generator.hpp"
#include "instruments/roles/supply.hpp"
#include "instruments/session/equipment.hpp"

namespace panelqc {

// The panel keeps a rail from regulating. Unlike a StationFault, this is the panel's FAIL.
class RailFault : public CodedError {
public:
  RailFault(Message message, std::optional<Amperes> least) : CodedError{std::move(message)}, least_vdd_current{least} {}

  std::optional<Amperes> least_vdd_current;
};

// The panel's identity registers are those of another model. That is its FAIL, and it has had no initialisation.
class OtherModel : public CodedError {
public:
  using CodedError::CodedError;
};

// Either the panel is dead, or it is not plugged in, or the fixture is broken.
class NoCurrent : public StationFault {
public:
  NoCurrent()
      : StationFault{coded("no_current", "nothing draws current from VDD. Check that the panel is plugged in.")} {}
};

// What the supply is set to for that rail at that voltage.
[[nodiscard]] RailSetting setting_for(const RailSpec& rail, Volts voltage);
[[nodiscard]] RailSetting logic_setting(Volts level);

// How one power-on differs from the usual.
struct Start {
  std::optional<VideoTiming> timing;
  std::optional<Amperes> vdd_limit;
  Seconds off_time{};  // If it is longer than the datasheet's.
};

// The one owner of the rails, the backlight and the video output.
//
// 1. Nothing goes on until everything has been confirmed off, and has stayed off for the datasheet's off time.
// 2. Nothing goes on until every setting of every output has been read back.
// 3. The order is the panel's. A delay counts from the moment that the supply measures a rail as up or down, not from
//    the command.
// 4. No setting is above a rail's ceiling, and no PWM outside what the datasheet allows.
// 5. `off` ignores stop requests, goes on when an instrument fails, and assumes nothing about what is on.
// 6. The bus is used only between the event `init` and its counterpart on the way down, and the identity is read first.
class Power {
public:
  // The `credit` is the time that the panel was lit on a rack before. It is lost once the panel is switched off.
  Power(const PanelSpec& panel, const Bench& bench, const Equipment& equipment, Clock& clock, Seconds credit = 0s)
      : panel_{&panel},
        bench_{&bench},
        equipment_{&equipment},
        clock_{&clock},
        wiring_{bench.wiring_of(panel)},
        credit_{credit} {}

  void on(const std::stop_token& stop, const Start& start = {});

  // Returns what could not be confirmed. If that is nothing, the panel can be unplugged.
  [[nodiscard]] std::vector<Message> off();
  // This switches off too, but throws StationFault if anything could not be confirmed.
  void require_off();

  void set_voltage(const std::string& rail, Volts voltage, const std::stop_token& stop);
  void restore_vdd_limit(const std::stop_token& stop);
  void set_dimming(Dimming dimming, const std::stop_token& stop);
  void set_dcr(bool enabled, const std::stop_token& stop);
  // These two are for the signals that a step switches. `off` lowers those signals first.
  void raise_aside(const std::string& signal, const std::stop_token& stop);
  void lower_aside(const std::string& signal);
  // The backlight goes off and on again in order, and the panel still counts as warm.
  void with_backlight_off(const std::function<void()>& action, const std::stop_token& stop);
  // These two throw StationFault unless the panel is on.
  [[nodiscard]] Bytes read_register(const Bytes& command, std::size_t count, const std::stop_token& stop);
  void write_register(const Bytes& bytes, const std::stop_token& stop);
  // As the supply sees it, so a negative rail's voltage has no sign.
  [[nodiscard]] Load measure(const std::string& rail, const std::stop_token& stop);

  // Throws unless the panel still gets what it was given.
  void verify(const std::stop_token& stop);

  [[nodiscard]] bool is_known_to_be_off() const { return off_since_.has_value(); }
  [[nodiscard]] bool is_on() const { return lit_at_.has_value(); }
  [[nodiscard]] Seconds credit() const { return starts_ > 1 ? 0s : credit_; }
  [[nodiscard]] Seconds warm_for() const { return lit_for() + credit(); }
  [[nodiscard]] Percent duty() const { return dimming_.duty; }
  [[nodiscard]] Dimming dimming() const { return dimming_; }
  [[nodiscard]] Time changed_at() const { return changed_at_; }
  [[nodiscard]] Seconds lit_for() const { return lit_at_ ? clock_->now() - *lit_at_ : 0s; }
  [[nodiscard]] const std::map<std::string, Volts>& voltages() const { return voltages_; }
  // The least that the last power-on took between those two signals, by the station's clock: from when the first was
  // confirmed until the second was commanded. Nothing unless the first came before the second.
  [[nodiscard]] std::optional<Seconds> least_time_between(const std::string& first, const std::string& second) const;
  // Known once the panel has been on.
  [[nodiscard]] const VideoTiming& timing() const { return timing_; }

private:
  static constexpr Seconds settling_time = 2s;  // This is long after any inrush, and any supply's ramp.
  static constexpr Seconds poll_interval = 10ms;

  struct Output {
    std::string signal;
    Terminal terminal;
    RailSetting setting;
    const RailSpec* rail{};  // Null for a logic signal.
  };

  [[nodiscard]] Supply& supply(const Terminal& terminal) const {
    return equipment_->named<Supply>(terminal.instrument);
  }
  [[nodiscard]] Output& output_of(const std::string& signal);
  void await_delays_before(const PowerEvent& event, const std::stop_token& stop);
  void prepare(const Start& start, const std::stop_token& stop);
  void prepare_video(const VideoTiming& timing, const std::stop_token& stop);
  [[nodiscard]] VideoSwitch* video_switch() const;  // Null if the generator has none.
  [[nodiscard]] bool video_is_on(const std::stop_token& stop);
  void await_panel(const std::stop_token& stop);
  void start_video(const std::stop_token& stop);
  [[nodiscard]] bool is_init(const PowerEvent& event) const { return panel_->bus && event.signal == signals::init; }
  void initialise(const std::stop_token& stop);
  void require_identity(const std::stop_token& stop);
  void put_to_sleep();
  void perform(const std::vector<BusAction>& actions, const std::stop_token& stop);
  void require_on() const;
  [[nodiscard]] RailSetting within_reach(RailSetting setting, const Terminal& terminal) const;
  void await_logic(const std::stop_token& stop);
  void change(Output& output, const RailSetting& setting, const std::stop_token& stop);
  void close_load_switch(const std::string& rail, const std::stop_token& stop);
  void raise(const PowerEvent& event, const std::stop_token& stop);
  [[nodiscard]] Amperes least_regulated_current(const Output& output) const;
  void await_regulation(const Output& output, const std::stop_token& stop);
  void lower(const Terminal& terminal);
  void attempt(std::string_view what, const std::string& instrument, const std::function<void()>& action);
  void lower_if_wired(const std::string& signal);
  void lower_then_wait(std::string_view what, const Terminal& terminal, Seconds delay);
  void lower(const PowerEvent& event);
  void lower_strangers();
  [[nodiscard]] bool is_aside(std::string_view signal) const;

  const PanelSpec* panel_;
  const Bench* bench_;
  const Equipment* equipment_;
  Clock* clock_;
  Wiring wiring_;
  Seconds credit_;
  Dimming dimming_;
  Time changed_at_{};            // When anything that the panel is given last changed.
  std::vector<Output> outputs_;  // The signals that a supply gives.
  std::map<std::string, Volts> voltages_;
  std::vector<std::pair<PowerEvent, Time>> events_;      // The events so far on this way up, or down.
  std::map<std::string, std::pair<Time, Time>> raised_;  // When each signal was commanded, and when it was confirmed.
  VideoTiming timing_;
  std::optional<Time> off_since_;  // Set only while everything is known to be off.
  std::optional<Time> lit_at_;
  long starts_{};
  bool is_initialised_{};
  std::vector<BusAction> written_since_on_;  // An OLED that is darkened forgets these, so they are written again.
  std::vector<Message> unconfirmed_;
};

}  // namespace panelqc

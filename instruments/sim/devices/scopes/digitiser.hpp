#pragma once

#include "instruments/sim/devices/scopes/scope_inputs.hpp"
#include "instruments/sim/devices/scpi_device.hpp"

namespace panelqc::sim {

// What the simulated scopes share: settings, a trigger, and eight bits with noise.
class Digitiser : public ScpiDevice {
public:
  Digitiser(const DeviceContext& context, std::string identity);

protected:
  enum class Mode { running, single, stopped };

  // The record's length, and its start from the trigger.
  [[nodiscard]] virtual Seconds length() const = 0;
  [[nodiscard]] virtual Seconds start() const = 0;
  // For whatever is not shared.
  virtual std::string handle_own(const ScpiCommand& command) = 0;

  void add_number(const std::string& key, double value, double least, double most) {
    numbers_[key] = {value, least, most};
  }
  void add_word(const std::string& key, std::string value) { words_[key] = std::move(value); }
  std::string setting(const ScpiCommand& command);
  [[nodiscard]] double get(const std::string& key) const { return numbers_.at(key).value; }
  [[nodiscard]] const std::string& get_word(const std::string& key) const { return words_.at(key); }
  [[nodiscard]] double of_source(std::string_view what) const;

  void force_trigger();
  [[nodiscard]] Mode mode() const { return mode_; }
  [[nodiscard]] Time asked_at() const { return asked_at_; }
  [[nodiscard]] Time armed_at() const { return armed_at_; }
  [[nodiscard]] bool has_triggered() const { return triggered_at_.has_value(); }

  struct Scale {
    double points{};
    double volts_per_code{};
    double zero_code{};
    double lowest_code{};
  };
  // Samples count from 0, and `last` is left out.
  [[nodiscard]] std::string codes(int first, int last, Scale scale);

private:
  struct Setting {
    double value{};
    double least{};
    double most{};
  };

  std::string handle(const ScpiCommand& command) final;
  void watch_for_trigger();
  [[nodiscard]] int channel(const std::string& key) const;

  ScopeInputs inputs_;
  std::map<std::string, Setting> numbers_;
  std::map<std::string, std::string> words_;
  Mode mode_{Mode::stopped};
  Time asked_at_{};
  Time armed_at_{};
  Time searched_to_{};
  std::optional<Time> triggered_at_;
};

}  // namespace panelqc::sim

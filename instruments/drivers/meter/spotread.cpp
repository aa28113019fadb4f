#include <system_error>

#include <fmt/format.h>

#include "core/process/child_process.hpp"
#include "instruments/bench/drivers.hpp"
#include "instruments/drivers/meter/linked_meter.hpp"
#include "instruments/transport/serial_port.hpp"

// X-Rite and Datacolor meters, through ArgyllCMS's spotread, from its manual.
namespace panelqc {
namespace {

constexpr std::string_view end_of_output = "\x04";
constexpr std::string_view file_option = " -X ";  // It comes last, so that the file's name may have spaces.

// A line of options starts the program. The reply is all that it prints, and then `end_of_output`.
class SpotreadProgram final : public Transport {
public:
  explicit SpotreadProgram(const Address& address) : path_{to_string(address)} {}

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override { running_.reset(); }

  // It would otherwise send its own questions to each serial port, and so to the supply and the relay.
  void write(std::string_view options, Time /*deadline*/) override {
    std::vector command{path_};
    const auto file_at = std::min(options.find(file_option), options.size());
    std::ranges::transform(words(options.substr(0, file_at)), std::back_inserter(command),
                           [](auto word) { return std::string{word}; });
    if (file_at < options.size()) {
      command.insert(command.end(), {"-X", std::string{trim(options.substr(file_at + file_option.size()))}});
    }
    std::string spared = "ARGYLL_EXCLUDE_SERIAL_SCAN=";
    for (const auto& port : serial_ports()) {
      spared += port.path + ";";
    }
    try {
      running_.emplace(command, ChildProcess::Errors::with_output, std::vector{spared, {"ARGYLL_NOT_INTERACTIVE=1"}});
    } catch (const std::system_error& error) {
      throw StationFault{coded("no_spotread",
                               "cannot start it: {}. On Debian it is /usr/bin/spotread, in the package argyll.",
                               error.code().message())};
    }
  }

  std::string read_some(Time deadline, const std::stop_token& stop) override {
    while (running_ && RealClock{}.now() < deadline) {
      throw_if_stopped(stop);
      const auto printed = running_->read(20ms);
      if (!printed) {
        running_.reset();
        return std::string{end_of_output};
      }
      if (!printed->empty()) {
        return *printed;
      }
    }
    return {};
  }

private:
  std::string path_;
  std::optional<ChildProcess> running_;
};

// The rest of the line that has that label. Empty if none has.
std::string_view after_label(std::string_view printed, std::string_view label) {
  const auto at = printed.find(label);
  return at == std::string_view::npos ? "" : trim(split(printed.substr(at + label.size()), '\n').front());
}

class Spotread final : public LinkedMeter {
public:
  explicit Spotread(const DriverContext& context)
      : LinkedMeter{context},
        options_{context.config.display_type.empty() ? "-v -e -x -O" : "-v -e -x -O -y " + context.config.display_type},
        spectra_{context.config.spectra.empty() ? "" : fmt::format("{}{}", file_option, context.config.spectra)} {}

  std::string raw(std::string_view options, const std::stop_token& stop) override {
    link().ask(fmt::format("{}\n", options), 60s, stop);
    return link().read_until(end_of_output);
  }

  // One that needs it calibrates its black in place of a reading.
  void zero(const std::stop_token& stop) override {
    const auto printed = raw(options_ + spectra_, stop);
    const bool has_calibrated = contains(printed, "Calibration complete");
    if (!contains(printed, result) && !has_calibrated) {
      reject(printed);
    }
    calibrated_on_light_ = false;
    zeroed_at_ = has_calibrated ? std::optional{now()} : std::nullopt;
  }

  // ArgyllCMS keeps a black for 30 min at the least.
  [[nodiscard]] Seconds zero_lasts() const override {
    return zeroed_at_ ? *zeroed_at_ + 30min - now() : Seconds::max();
  }

  MeterReading read(Channel /*probe*/, const std::stop_token& stop) override {
    const auto printed = run_without_calibration(stop);
    if (calibrated_on_light_) {
      link().fail(coded("calibrated_on_light",
                        "it calibrated its black in the middle of the run, so its readings are wrong. Run again."));
    }
    const auto line = after_label(printed, result);
    const auto values = words(line.substr(0, line.find(',')));
    if (values.size() != 3 || name_in(printed) != identity()) {
      reject(printed);
    }
    return reading(number(values[0], line), number(values[1], line), number(values[2], line), line);
  }

  // Each reading is a process of its own, so none should be late. If one is, its successor is still on its way.
  void require_in_step(const std::stop_token& stop) override {
    if (!link().drain(2s, stop).empty()) {
      link().fail(coded("reading_too_many", "it gave one reading too many."));
    }
  }

private:
  static constexpr std::string_view result = "Result is XYZ:";

  // Each meter has its own words for these, and some have none.
  static std::string name_in(std::string_view printed) {
    const auto either = [&](std::string_view one, std::string_view other) {
      return replace_all(after_label(printed, contains(printed, one) ? one : other), "'", "");
    };
    const auto serial = either("Serial Number:", "Serial number:");
    return std::string{trim("ArgyllCMS spotread " + either("Instrument Type:", "Model:"))} +
           (serial.empty() ? "" : ", serial " + serial);
  }

  std::string set_up(const std::stop_token& stop) override {
    const auto printed = run_without_calibration(stop);
    if (!contains(printed, result) && !calibrated_on_light_) {
      reject(printed);
    }
    return name_in(printed);
  }

  // If its last calibration has run out, it calibrates all the same.
  std::string run_without_calibration(const std::stop_token& stop) {
    auto printed = raw(options_ + " -N" + spectra_, stop);
    calibrated_on_light_ =
        calibrated_on_light_ || contains(printed, "needs a calibration") || contains(printed, "needs calibration");
    return printed;
  }

  [[noreturn]] void reject(std::string_view printed) {
    const auto diagnostic = after_label(printed, "Diagnostic:");
    link().fail(coded("spotread_failed", "it gave no reading, but said {}. Check the meter's cable.",
                      quote(diagnostic.empty() ? split(trim(printed), '\n').back() : diagnostic)));
  }

  std::string options_;
  std::string spectra_;
  std::optional<Time> zeroed_at_;  // A meter that calibrates no black has none.
  bool calibrated_on_light_{};     // It may have been, at least.
};

}  // namespace

Driver spotread() {
  return {.name = "spotread",
          .role = Role::meter,
          .make = make_driver<Spotread>,
          .connect = connect_to<SpotreadProgram>,
          .own_keys = {"display_type", "spectra"}};
}

}  // namespace panelqc

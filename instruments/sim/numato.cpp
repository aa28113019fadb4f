#include "instruments/sim/device.hpp"

namespace panelqc::sim {
namespace {

class Numato final : public Device {
public:
  explicit Numato(const DeviceContext& context) : Device{context, '\r'} {
    const auto pin_of = [](const std::optional<Terminal>& terminal) {
      return terminal && terminal->role == Role::gpio ? terminal->channel.number : -1;
    };
    const auto backlight = context.bench.backlight.value_or(BacklightWiring{});
    switch_pin_ = context.bench.load_switch ? context.bench.load_switch->pin.channel.number : -1;
    lines_ = {{pin_of(backlight.enable), Line::enable}, {pin_of(backlight.dcr), Line::dcr}};
  }

private:
  [[nodiscard]] std::string echo(char byte) const override { return byte == '\r' ? "\n\r" : std::string{byte}; }

  void drop_outputs() override {
    for (const char pin : std::string_view{"0123456789ABCDEF"}) {
      execute(std::string{"gpio clear "} + pin);
    }
  }

  std::string execute(std::string_view line) override {
    take(2ms);
    const auto command = words(line);
    const int pin = command.size() == 3 && command[0] == "gpio" ? parse_integer(command[2], 16).value_or(-1) : -1;
    if (pin >= 0 && (command[1] == "set" || command[1] == "clear")) {
      const bool high = command[1] == "set";
      if (pin == switch_pin_) {
        fixture().set_load_switch(high, now());
      } else if (lines_.contains(pin)) {
        fixture().drive(lines_.at(pin), Volts{high ? 3.3 : 0}, Amperes{0.01}, now(), 0s);
      }
    }
    return line == "ver" ? "00000008\n\r>" : ">";
  }

  int switch_pin_;
  std::map<int, Line> lines_;
};

}  // namespace

std::unique_ptr<Device> make_numato(const DeviceContext& context) { return std::make_unique<Numato>(context); }

}  // namespace panelqc::sim

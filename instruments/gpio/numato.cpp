#include <fmt/format.h>

#include "instruments/drivers.hpp"
#include "instruments/gpio/gpio.hpp"

// Numato USB GPIO boards, from the maker's sample code.
namespace panelqc {
namespace {

// It never sends `gpio read`, which may turn an output into an input.
class NumatoGpio final : public Gpio {
public:
  explicit NumatoGpio(const DriverContext& context) : link_{context.make_link()} {}

  std::string open(const std::stop_token& stop) override { return "Numato GPIO, firmware " + raw("ver", stop); }

  // Everything before the command's own echo is left over from an earlier one.
  std::string raw(std::string_view command, const std::stop_token& stop) override {
    link_.ask(fmt::format("{}\r", command), 2s, stop);
    static_cast<void>(link_.read_until(command));
    return std::string{trim(link_.read_until(">"))};
  }

  void set(Channel pin, const std::stop_token& stop) override { drive("set", pin, stop); }
  void clear(Channel pin) override { drive("clear", pin, {}); }

private:
  void drive(std::string_view verb, Channel pin, const std::stop_token& stop) {
    if (const auto reply = raw(fmt::format("gpio {} {:X}", verb, pin.number), stop); !reply.empty()) {
      link_.reject(reply, "just the prompt");
    }
  }

  Link link_;
};

}  // namespace

Driver numato_gpio() {
  return {.name = "numato-gpio",
          .role = Role::gpio,
          .make = make_driver<NumatoGpio>,
          .serial = {.baud = 19200},
          .channels = {0, 15}};
}

}  // namespace panelqc

#include <algorithm>

#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"
#include "instruments/roles/gpio.hpp"
#include "instruments/roles/relay.hpp"

// Numato USB GPIO and relay boards, from the maker's sample code.
namespace panelqc {
namespace {

template <class Interface>
class NumatoBoard : public Interface {
public:
  explicit NumatoBoard(const DriverContext& context) : link_{context.make_link()} { link_.drop_unasked(); }

  std::string open(const std::stop_token& stop) final { return "Numato board, firmware " + raw("ver", stop); }

  // Everything before the command's own echo is left over from an earlier one.
  std::string raw(std::string_view command, const std::stop_token& stop) final {
    link_.ask(fmt::format("{}\r", command), 2s, stop);
    static_cast<void>(link_.read_until(command));
    return std::string{trim(link_.read_until(">"))};
  }

protected:
  // The index of the reply among `replies`.
  std::size_t ask(std::string_view command, Channel channel, const Names& replies, const std::stop_token& stop) {
    const auto reply = raw(fmt::format("{} {:X}", command, channel.number), stop);
    const auto found = std::ranges::find(replies, reply);
    if (found == replies.end()) {
      link_.reject(reply, replies.front().empty() ? "just the prompt" : fmt::format("{}", fmt::join(replies, " or ")));
    }
    return found - replies.begin();
  }

private:
  Link link_;
};

class NumatoGpio final : public NumatoBoard<Gpio> {
public:
  using NumatoBoard::NumatoBoard;

  void set(Channel pin, const std::stop_token& stop) override { ask("gpio set", pin, {""}, stop); }
  void clear(Channel pin) override { ask("gpio clear", pin, {""}, {}); }
  bool is_high(Channel pin, const std::stop_token& stop) override {
    return ask("gpio read", pin, {"0", "1"}, stop) == 1;
  }
};

class NumatoRelay final : public NumatoBoard<Relay> {
public:
  using NumatoBoard::NumatoBoard;

  void close(Channel relay, const std::stop_token& stop) override {
    ask("relay on", relay, {""}, stop);
    ask("relay read", relay, {"on"}, stop);
  }

  void release(Channel relay) override {
    ask("relay off", relay, {""}, {});
    ask("relay read", relay, {"off"}, {});
  }

  bool is_closed(Channel relay, const std::stop_token& stop) override {
    return ask("relay read", relay, {"off", "on"}, stop) == 1;
  }
};

}  // namespace

Driver numato_relay() {
  return {.name = "numato-relay",
          .role = Role::relay,
          .make = make_driver<NumatoRelay>,
          .serial = {.baud = 19200},
          .channels = {0, 15}};
}

Driver numato_gpio() {
  return {.name = "numato-gpio",
          .role = Role::gpio,
          .make = make_driver<NumatoGpio>,
          .serial = {.baud = 19200},
          .channels = {0, 15}};
}

}  // namespace panelqc

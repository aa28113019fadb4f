#include "instruments/bench/drivers.hpp"
#include "instruments/roles/climate.hpp"

namespace panelqc {
namespace {

class RoomSensor final : public Climate {
public:
  explicit RoomSensor(const DriverContext& context) : link_{context.make_link()} {
    link_.set_handshake([this](const std::stop_token& stop) {
      auto line = raw("ID?", stop);
      while (!line.starts_with("ROOM-1")) {
        line = link_.read_until("\n");  // That was a late reply to an earlier question.
      }
      return line;
    });
  }

  std::string open(const std::stop_token& stop) override {
    link_.get_in_step(stop);
    return link_.identity();
  }

  std::string raw(std::string_view command, const std::stop_token& stop) override {
    link_.ask(std::string{command} + "\n", 1s, stop);
    return link_.read_until("\n");
  }

  Air read(const std::stop_token& stop) override {
    const auto reply = raw("AIR?", stop);
    const auto cells = split(reply, ',');
    const auto temperature = parse_number(cells.front());
    const auto humidity = parse_number(cells.back());
    if (cells.size() != 2 || !temperature || !humidity) {
      link_.reject(reply, "a temperature and a humidity");
    }
    return {Celsius{temperature.value()}, Percent{humidity.value()}};
  }

private:
  Link link_;
};

}  // namespace

Driver room_sensor() {
  return {.name = "room-1", .role = Role::climate, .make = make_driver<RoomSensor>, .serial = {.baud = 9600}};
}

}  // namespace panelqc

#include <bit>
#include <cmath>

#include "instruments/sim/devices/modbus/modbus_device.hpp"

namespace panelqc::sim {
namespace {

// With its events wired as the bench file says. It has the set points of someone's last test.
class WatlowController : public ModbusDevice {
public:
  WatlowController(const DeviceContext& context, bool over_tcp)
      : ModbusDevice{context, over_tcp}, wiring_{context.config.chamber} {}

private:
  virtual void show(Celsius temperature, Percent humidity) = 0;
  virtual ChamberAir set_points() = 0;
  virtual bool is_on(int event) = 0;

  void drop_outputs() final { fixture().advance_climate(now()).control(std::nullopt, now()); }

  void before_request() final {
    const auto& climate = fixture().advance_climate(now());
    show(climate.temperature(), climate.humidity());
  }

  void after_write() final {
    auto wanted = set_points();
    if (wiring_.humidity_event <= 0 || !is_on(wiring_.humidity_event)) {
      wanted.humidity = std::nullopt;
    }
    const bool runs = wiring_.run_event == 0 || is_on(wiring_.run_event);
    fixture().advance_climate(now()).control(runs ? std::optional{wanted} : std::nullopt, now());
  }

  ChamberWiring wiring_;
};

// It shows the temperature to a tenth, and the humidity whole.
class F4 final : public WatlowController {
public:
  explicit F4(const DeviceContext& context) : WatlowController{context, false} {
    registers() = {{0, 5270}, {1, 12}, {2, 3456}, {200, 0}, {300, 850}, {319, 85}, {606, 1}, {616, 0}, {901, 1}};
    for (int event = 0; event < 8; ++event) {
      registers()[2000 + 10 * event] = 0;
    }
  }

private:
  void show(Celsius temperature, Percent humidity) override {
    registers()[100] = static_cast<std::uint16_t>(std::lround(temperature.value * 10));
    registers()[104] = static_cast<std::uint16_t>(std::lround(humidity.value));
  }

  ChamberAir set_points() override {
    return {Celsius{static_cast<std::int16_t>(registers()[300]) / 10.0}, Percent{1.0 * registers()[319]}};
  }

  bool is_on(int event) override { return registers()[1990 + 10 * event] == 1; }
};

// Its loops are switched off.
class F4t final : public WatlowController {
public:
  explicit F4t(const DeviceContext& context) : WatlowController{context, !is_serial(context.config.address)} {
    registers() = {{2730, 62}, {2890, 62}, {6730, 15}, {14080, 15}, {16568, 62}};
    for (int at = 16; const char letter : std::string_view{"F4T1L5EAA1C2AAA"}) {
      registers()[at++] = static_cast<unsigned char>(letter);
    }
    for (int event = 1; event <= 8; ++event) {
      registers()[register_of(event)] = 62;
    }
    put(2782, 85);
    put(2942, 85);
  }

private:
  static int register_of(int event) { return (event <= 4 ? 16592 : 16812) + 2 * event; }

  void put(int address, double value) {
    const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(value));
    registers()[address] = static_cast<int>(bits % 65536);
    registers()[address + 1] = static_cast<int>(bits / 65536);
  }

  double get(int address) {
    return std::bit_cast<float>(static_cast<std::uint32_t>(registers()[address + 1]) * 65536 + registers()[address]);
  }

  void show(Celsius temperature, Percent humidity) override {
    put(2820, temperature.value);
    put(2980, humidity.value);
  }

  ChamberAir set_points() override {
    return {registers()[2730] == 10 ? Celsius{get(2782)} : fixture().model().room,
            registers()[2890] == 10 ? std::optional{Percent{get(2942)}} : std::nullopt};
  }

  bool is_on(int event) override { return registers()[register_of(event)] == 63; }
};

}  // namespace

std::unique_ptr<Device> make_f4(const DeviceContext& context) { return std::make_unique<F4>(context); }
std::unique_ptr<Device> make_f4t(const DeviceContext& context) { return std::make_unique<F4t>(context); }

}  // namespace panelqc::sim

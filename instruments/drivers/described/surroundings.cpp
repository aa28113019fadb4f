#include "instruments/drivers/described/described_base.hpp"
#include "instruments/roles/climate.hpp"
#include "instruments/roles/edid_reader.hpp"
#include "instruments/roles/panel_bus.hpp"

// The roles that carry the probe or the panel, or that sense or set what is around them.
namespace panelqc {
namespace {

template <class Interface>
class DescribedMover : public Described<Interface> {
public:
  using Described<Interface>::Described;

  std::string open(const std::stop_token& stop) final {
    auto identity = Described<Interface>::open(stop);
    this->does().set("home", {}, stop);
    await({}, stop);
    return identity;
  }

protected:
  // Some controllers say that they are still before they have begun, so the place must agree too.
  void await(const Values& target, const std::stop_token& stop) {
    constexpr double near_enough = 0.1;  // In millimetres or degrees.
    auto& clock = this->link().clock();
    for (const auto deadline = clock.now() + 2min; clock.now() < deadline; clock.sleep_for(20ms, stop)) {
      if (this->does().run("is_still", {}, stop).meaning != "still") {
        continue;
      }
      const auto place = this->does().run("position", {}, stop).values;
      if (std::ranges::all_of(
              target, [&](const auto& axis) { return std::abs(place.at(axis.first) - axis.second) <= near_enough; })) {
        return;
      }
    }
    this->link().fail(coded("never_arrives", "it has not come to rest on its target within 2 min."));
  }
};

class DescribedStage final : public DescribedMover<Stage> {
public:
  DescribedStage(const Description& description, const DriverContext& context)
      : DescribedMover{description, context}, geometry_{context.config.stage} {}

  void start_move(Offset offset, const std::stop_token& stop) override {
    const auto [x, y] = geometry_.target(offset);
    target_ = {{"stage_x", x.value}, {"stage_y", y.value}};
    does().set("move", target_, stop);
  }

  void wait_until_still(const std::stop_token& stop) override { await(target_, stop); }
  [[nodiscard]] bool moved_by_hand() const override { return false; }

private:
  StageGeometry geometry_;
  Values target_;
};

class DescribedTilt final : public DescribedMover<Tilt> {
public:
  DescribedTilt(const Description& description, const DriverContext& context)
      : DescribedMover{description, context}, geometry_{context.config.tilt} {}

  void turn_to(Direction direction, const std::stop_token& stop) override {
    const auto from_home = [](const TiltAxis& axis, Degrees turn) {
      return (axis.reversed ? axis.normal - turn : axis.normal + turn).value;
    };
    const Values target{{"horizontal", from_home(geometry_.horizontal, direction.right)},
                        {"vertical", from_home(geometry_.vertical, direction.up)}};
    does().set("move", target, stop);
    await(target, stop);
  }

private:
  TiltGeometry geometry_;
};

class DescribedClimate final : public Described<Climate> {
public:
  using Described::Described;

  Air read(const std::stop_token& stop) override {
    const auto values = does().run("read", {}, stop).values;
    return {Celsius{values.at("temperature")}, Percent{values.at("humidity")}};
  }
};

class DescribedChamber final : public Described<Chamber> {
public:
  DescribedChamber(const Description& description, const DriverContext& context)
      : Described{description, context}, controls_humidity_{description.has("set_humidity")} {}

  [[nodiscard]] bool controls_humidity() const override { return controls_humidity_; }

  void hold(const ChamberAir& wanted, const std::stop_token& stop) override {
    set_point("temperature", wanted.temperature.value, stop);
    if (wanted.humidity && controls_humidity_) {
      set_point("humidity", wanted.humidity->value, stop);
    } else {
      does().set("humidity_off", {}, stop);
    }
    does().set("start", {}, stop);
  }

  void stand_by(const std::stop_token& stop) override { does().set("stand_by", {}, stop); }

  ChamberAir read(const std::stop_token& stop) override {
    ChamberAir air{Celsius{does().run("read", {}, stop).values.at("temperature")}};
    if (controls_humidity_) {
      air.humidity = Percent{does().run("read_humidity", {}, stop).values.at("humidity")};
    }
    return air;
  }

private:
  void set_point(const std::string& name, double value, const std::stop_token& stop) {
    does().set("set_" + name, {{name, value}}, stop);
    expect_values("get_" + name, {}, {{name, value}}, 0.5, stop);
  }

  bool controls_humidity_;
};

class DescribedEdidReader final : public Described<Instrument>, public EdidReader {
public:
  using Described::Described;

  Bytes read_edid(const std::stop_token& stop) override { return edid_in(does().run("read", {}, stop).reply, link()); }
};

class DescribedBus final : public Described<PanelBus> {
public:
  using Described::Described;

  void write(const BusSpec& /*bus*/, const Bytes& bytes, const std::stop_token& stop) override {
    does().run("write", {{"count", static_cast<double>(bytes.size())}}, stop, spaced_hex(bytes));
  }

  // The bytes are those words of the reply that are two hex digits.
  Bytes read(const BusSpec& /*bus*/, const Bytes& command, std::size_t count, const std::stop_token& stop) override {
    const auto reply = does().run("read", {{"count", static_cast<double>(count)}}, stop, spaced_hex(command)).reply;
    Bytes bytes;
    for (const auto word : words(reply)) {
      std::ranges::copy(parse_bus_bytes(word).value_or(Bytes{}), std::back_inserter(bytes));
    }
    if (bytes.size() != count) {
      link().reject(reply, "those bytes");
    }
    return bytes;
  }
};

}  // namespace

std::unique_ptr<Instrument> make_described_surrounding(const Description& description, const DriverContext& context) {
  switch (context.config.role) {
    case Role::stage:
      return std::make_unique<DescribedStage>(description, context);
    case Role::tilt:
      return std::make_unique<DescribedTilt>(description, context);
    case Role::climate:
      return std::make_unique<DescribedClimate>(description, context);
    case Role::chamber:
      return std::make_unique<DescribedChamber>(description, context);
    case Role::bus:
      return std::make_unique<DescribedBus>(description, context);
    case Role::edid:
      return std::make_unique<DescribedEdidReader>(description, context);
    default:
      return std::make_unique<Described<Instrument>>(description, context);
  }
}

}  // namespace panelqc

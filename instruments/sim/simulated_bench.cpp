#include "instruments/sim/simulated_bench.hpp"

namespace panelqc::sim {
namespace {

std::unique_ptr<Device> make_device(const DeviceContext& context) {
  static const std::map<std::string_view, std::unique_ptr<Device> (*)(const DeviceContext&)> by_driver{
      {"rigol-dp800", make_dp832},
      {"konica-minolta-ca410", make_ca410},
      {"quantum-data", make_quantum_data},
      {"rigol-ds1000z", make_ds1054z},
      {"grbl", make_grbl},
      {"zaber", make_zaber},
      {"rigol-dg1000z", make_dg1062z},
      {"numato-gpio", make_numato},
      {"hwmon", make_hwmon},
  };
  return by_driver.at(context.config.driver->name)(context);
}

// Like a serial line, it still delivers a late reply after it has been opened again.
class InProcessTransport final : public Transport {
public:
  InProcessTransport(SimulatedBench& bench, std::string instrument, Clock& clock)
      : bench_{&bench}, instrument_{std::move(instrument)}, clock_{&clock} {}

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    static_cast<void>(connection_.take_due(clock_->now()));
  }

  void write(std::string_view bytes, Time /*deadline*/) override {
    bench_->receive(instrument_, connection_, bytes, clock_->now());
  }

  std::string read_some(Time deadline, const std::stop_token& stop) override {
    clock_->sleep_until(std::min(connection_.next_due().value_or(deadline), deadline), stop);
    return connection_.take_due(clock_->now());
  }

private:
  SimulatedBench* bench_;
  std::string instrument_;
  Clock* clock_;
  Connection connection_;
};

}  // namespace

SimulatedBench::SimulatedBench(const PanelSpec& panel, const Bench& bench, const Options& options)
    : fixture_{panel, bench, options} {
  for (const auto& config : bench.instruments) {
    if (config.driver->has_address) {
      devices_[config.name] = make_device({config, bench, fixture_});
    }
  }
}

void SimulatedBench::receive(const std::string& instrument, Connection& connection, std::string_view bytes, Time now) {
  devices_.at(instrument)->receive(connection, bytes, now, interceptor_);
}

Connector SimulatedBench::connector(Clock& clock) {
  return [this, &clock](const InstrumentConfig& config) {
    return std::make_unique<InProcessTransport>(*this, config.name, clock);
  };
}

const std::vector<std::string>& SimulatedBench::abuses(Time until) {
  fixture_.monitor().advance(until);
  return fixture_.monitor().abuses();
}

}  // namespace panelqc::sim

#include "instruments/sim/bench/simulated_bench.hpp"

#include <algorithm>

#include "instruments/sim/bench/fitting.hpp"
#include "instruments/sim/bench/real_guest.hpp"

namespace panelqc::sim {
namespace {

using DeviceMakers = std::map<std::string_view, std::unique_ptr<Device> (*)(const DeviceContext&)>;

const DeviceMakers& device_makers() {
  static const DeviceMakers by_driver{
      {"rigol-dp800", make_dp832},
      {"keysight-e36300", make_e36312a},
      {"rs-hmp", make_hmp4040},
      {"rs-nge100", make_nge103b},
      {"korad-ka3005p", make_ka3005p},
      {"konica-minolta-ca410", make_ca410},
      {"konica-minolta-ca310", make_ca310},
      {"konica-minolta-cs2000", make_cs2000},
      {"topcon-bm7a", make_bm7a},
      {"admesy", make_admesy_mse},
      {"photo-research-pr655", make_pr655},
      {"colorimetry-research", make_cr100},
      {"klein-k10", make_k10},
      {"quantum-data", make_quantum_data},
      {"pgenerator", make_pgenerator},
      {"screen", make_screen},
      {"drm", make_edid_bus},
      {"i2c-dev", make_edid_bus},
      {"rigol-ds1000z", make_ds1054z},
      {"keysight-infiniivision", make_dsox2024a},
      {"grbl", make_grbl},
      {"zaber", make_zaber},
      {"rigol-dg1000z", make_dg1062z},
      {"numato-gpio", make_numato},
      {"numato-relay", make_numato},
      {"hwmon", make_hwmon},
      {"spotread", make_spotread},
      {"evdev", make_touch_controller},
      {"drm-dp-aux", make_aux_channel},
      {"i2c-bus", make_panel_controller},
      {"spidev", make_panel_controller},
      {"espec", make_espec},
      {"aravis", make_camera},
      {"image-folder", make_camera},
      {"watlow-f4", make_f4},
      {"watlow-f4t", make_f4t},
      {"modbus-io", make_modbus_io},
      {"zpl", make_zpl_printer},
  };
  return by_driver;
}

std::unique_ptr<Device> make_device(const DeviceContext& context) {
  const auto found = device_makers().find(model_of(*context.config.driver));
  if (found == device_makers().end()) {
    throw InputError{context.config.where,
                     coded("driver_not_simulated", "this driver has no simulator, so it needs a real address.")};
  }
  return found->second(context);
}

// Like a serial line, it still delivers a late reply after it has been opened again.
class InProcessTransport final : public Transport {
public:
  InProcessTransport(Receiver receiver, Clock& clock) : receiver_{std::move(receiver)}, clock_{&clock} {}

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    connection_.broken = false;
    static_cast<void>(connection_.take_due(clock_->now()));
  }

  void write(std::string_view bytes, Time /*deadline*/) override {
    require_connected();
    receiver_(connection_, bytes, clock_->now());
  }

  std::string read_some(Time deadline, const std::stop_token& stop) override {
    require_connected();
    clock_->sleep_until(std::min(connection_.next_due().value_or(deadline), deadline), stop);
    return connection_.take_due(clock_->now());
  }

  std::string read_waiting() override { return connection_.take_due(clock_->now()); }

private:
  void require_connected() const {
    if (connection_.broken) {
      throw StationFault{coded("connection_broken", "the connection was lost. Check its cable.")};
    }
  }

  Receiver receiver_;
  Clock* clock_;
  Connection connection_;
};

}  // namespace

bool can_simulate(const Driver& driver) { return device_makers().contains(model_of(driver)); }

std::unique_ptr<Transport> transport_to(Receiver receiver, Clock& clock) {
  return std::make_unique<InProcessTransport>(std::move(receiver), clock);
}

SimulatedBench::SimulatedBench(const PanelSpec& panel, const Bench& bench, const Options& options, bool shared_ones)
    : bench_{fitted_to(panel, bench)}, fixture_{panel, bench_, options} {
  for (const auto& config : bench_.instruments) {
    const bool is_simulated = config.driver->has_address && !config.is_really_there && config.role != Role::instrument;
    if (is_simulated && config.shared == shared_ones) {
      devices_[config.name] = make_device({config, bench_, fixture_});
    }
  }
}

Reply SimulatedBench::exchange(std::string_view instrument, std::string_view command,
                               const std::function<Reply()>& carry_out) {
  auto& earlier = replies_[std::string{instrument}];
  const auto intercepted = [&] { return interceptor_ ? interceptor_(instrument, command, carry_out) : carry_out(); };
  const auto fault = faults_.find(++exchanges_);
  auto reply = fault != faults_.end() ? suffer(fault->second, *bench_.find(instrument), command, earlier, intercepted)
                                      : intercepted();
  if (swapped_.contains(instrument)) {
    reply.bytes = replace_all(reply.bytes, "SIMULATED", "SIMULATE2");
  }
  if (!reply.bytes.empty() && faults_.upper_bound(exchanges_) != faults_.end()) {
    earlier.last = earlier.by_command[std::string{command}] = reply.bytes;
  }
  return reply;
}

void SimulatedBench::swap_instrument(const std::string& instrument) {
  if (!other_fixture_) {
    other_fixture_.emplace(fixture_.spec(), bench_, Options{});
  }
  devices_.at(instrument) = make_device({*bench_.find(instrument), bench_, *other_fixture_});
  swapped_.insert(instrument);
}

void SimulatedBench::receive(const std::string& instrument, Connection& connection, std::string_view bytes, Time now) {
  auto& device = devices_.at(instrument);
  const auto first = exchanges_ + 1;
  device->receive(connection, bytes, now, std::bind_front(&SimulatedBench::exchange, this));
  if (std::any_of(faults_.lower_bound(first), faults_.upper_bound(exchanges_),
                  [](const auto& fault) { return fault.second == FaultKind::swap; })) {
    swap_instrument(instrument);
  }
  if (device->has_lost_power()) {
    device = make_device({*bench_.find(instrument), bench_, fixture_});
  }
}

Connector SimulatedBench::connector(Clock& clock) {
  return [this, &clock](const InstrumentConfig& config) {
    if (config.is_really_there) {
      return transport_to_real(config, clock);
    }
    return transport_to(std::bind_front(&SimulatedBench::receive, this, config.name), clock);
  };
}

const std::vector<std::string>& SimulatedBench::abuses(Time until) {
  fixture_.advance_climate(until);
  fixture_.monitor().advance(until);
  return fixture_.monitor().abuses();
}

}  // namespace panelqc::sim

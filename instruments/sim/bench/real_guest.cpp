#include "instruments/sim/bench/real_guest.hpp"

#include <algorithm>

#include "instruments/session/equipment.hpp"

namespace panelqc::sim {
namespace {

class RealGuest final : public Transport {
public:
  RealGuest(const InstrumentConfig& config, Clock& clock) : wire_{connect_for_real(config)}, simulated_{&clock} {
    const auto* const program = std::get_if<ProgramAddress>(&config.address);
    longest_wait_ = program != nullptr && program->is_a_step ? 0s : 2s;
  }

  void open(Time deadline, const std::stop_token& stop) override { wire_->open(in_real_time(deadline), stop); }

  // A real relay needs its time to settle, and a PLC must not be polled in a blur. So a short wait since the last
  // command is made up for.
  void write(std::string_view bytes, Time deadline) override {
    if (last_write_) {
      real_.sleep_until(
          last_write_->real + std::min<Seconds>(simulated_->now() - last_write_->simulated, longest_wait_), {});
    }
    wire_->write(bytes, in_real_time(deadline));
    last_write_ = {simulated_->now(), real_.now()};
  }

  std::string read_some(Time deadline, const std::stop_token& stop) override {
    const auto began = real_.now();
    auto bytes = wire_->read_some(in_real_time(deadline), stop);
    simulated_->sleep_until(bytes.empty() ? deadline : simulated_->now() + (real_.now() - began), {});
    return bytes;
  }

  std::string read_waiting() override { return wire_->read_waiting(); }

private:
  struct Moment {
    Time simulated;
    Time real;
  };

  [[nodiscard]] Time in_real_time(Time deadline) const { return real_.now() + (deadline - simulated_->now()); }

  std::unique_ptr<Transport> wire_;
  Clock* simulated_;
  RealClock real_;
  Seconds longest_wait_{};
  std::optional<Moment> last_write_;
};

}  // namespace

std::unique_ptr<Transport> transport_to_real(const InstrumentConfig& config, Clock& clock) {
  return std::make_unique<RealGuest>(config, clock);
}

}  // namespace panelqc::sim

#include "instruments/session/interlocks.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panelqc {

class Interlocks::Watched final : public BorrowedTransport {
public:
  // A USBTMC read that is given up loses its reply, so that one cannot be taken in slices.
  Watched(std::unique_ptr<Transport> wire, bool in_slices, Interlocks& interlocks)
      : BorrowedTransport{*wire}, owned_{std::move(wire)}, in_slices_{in_slices}, interlocks_{&interlocks} {}

  std::string read_some(Time deadline, const std::stop_token& stop) override {
    while (true) {
      const auto slice = interlocks_->check(deadline, stop);
      const auto until = in_slices_ ? slice : deadline;
      if (auto bytes = owned_->read_some(until, stop); !bytes.empty() || until == deadline) {
        return bytes;
      }
    }
  }

private:
  std::unique_ptr<Transport> owned_;
  bool in_slices_;
  Interlocks* interlocks_;
};

Interlocks::Interlocks(const Bench& bench, BenchAccess outside) : bench_{&bench}, outside_{std::move(outside)} {
  if (!bench.interlocks.empty()) {
    const auto& config = *bench.find(Role::gpio);
    // The inputs are never read while the run waits for the board itself, so the two cannot mix.
    port_ = outside_.connector(config);
    const Connector shared = [this](const InstrumentConfig&) { return std::make_unique<BorrowedTransport>(*port_); };
    board_ = config.driver->make({config, shared, outside_.clock, outside_.person});
  }
}

BenchAccess Interlocks::access() {
  const auto connect = [this](const InstrumentConfig& config) -> std::unique_ptr<Transport> {
    if (config.role == Role::gpio) {
      return std::make_unique<BorrowedTransport>(*port_);
    }
    return std::make_unique<Watched>(outside_.connector(config), !is_usbtmc(config.address), *this);
  };
  const auto check_now = [this](const std::stop_token& stop) { check(now(), stop); };
  return board_ ? BenchAccess{connect, *this, *this, outside_.shared, check_now} : outside_;
}

void Interlocks::sleep_until(Time moment, const std::stop_token& stop) {
  for (Time until = Time::min(); until != moment;) {
    until = check(moment, stop);
    outside_.clock.sleep_until(until, stop);
  }
}

std::string Interlocks::ask(const Question& question, const std::stop_token& stop) {
  auto watched = question;
  if (!question.power_is_off) {
    watched.meanwhile = [&] { check(now(), stop); };
  }
  return outside_.person.ask(watched, stop);
}

Time Interlocks::check(Time moment, const std::stop_token& stop) {
  if (!stop.stop_possible()) {
    return moment;
  }
  for (int tries = 1; tripped_.empty() && now() >= due_; ++tries) {
    try {
      read_inputs();
    } catch (const StationFault& fault) {
      tripped_ =
          tries < 2 ? Message{} : coded("interlocks_unreadable", "the interlocks cannot be read ({})", fault.message());
    }
  }
  if (!tripped_.empty()) {
    throw Stopped{tripped_};
  }
  return std::min(moment, due_);
}

void Interlocks::read_inputs() {
  for (const auto& [name, pin, safe_when_high] : bench_->interlocks) {
    if (dynamic_cast<Gpio&>(*board_).is_high(pin.channel, {}) != safe_when_high) {
      tripped_ = name == "lid" ? coded("lid_open", "the lid is open")
                               : coded("emergency_stop", "the emergency stop is pressed");
    }
  }
  due_ = now() + 100ms;
}

}  // namespace panelqc

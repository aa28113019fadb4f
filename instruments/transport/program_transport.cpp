#include "instruments/transport/program_transport.hpp"

#include <algorithm>
#include <system_error>

#include "core/process/coprocess.hpp"

namespace panelqc {
namespace {

class ProgramTransport final : public Transport {
public:
  explicit ProgramTransport(ProgramAddress address) : address_{std::move(address)} {}
  ProgramTransport(const ProgramTransport&) = delete;
  ProgramTransport& operator=(const ProgramTransport&) = delete;

  // A bridge gets a moment to pass on its last command, and to close its instrument.
  ~ProgramTransport() override {
    if (process_ && !address_.is_a_step) {
      process_->close_input();
      const auto deadline = clock_.now() + 1s;
      while (clock_.now() < deadline && process_->read(slice)) {
      }
    }
  }

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    process_.reset();
    require_unchanged(address_.program);
    try {
      process_.emplace(address_.program.command, address_.program.folder);
    } catch (const std::system_error& error) {
      throw StationFault{coded("program_not_started",
                               "cannot start it: {}. A script needs a first line such as #!/usr/bin/env python3, and "
                               "Unix line endings.",
                               error.code().message())};
    }
  }

  void write(std::string_view bytes, Time deadline) override {
    while (!bytes.empty()) {
      bytes.remove_prefix(process_.value().write(bytes, slice));
      if (!bytes.empty() && clock_.now() >= deadline) {
        throw StationFault{coded("program_not_reading", "it does not read its input.")};
      }
    }
    if (address_.closes_input) {
      process_.value().close_input();
    }
  }

  std::string read_some(Time deadline, const std::stop_token& stop) override {
    while (true) {
      throw_if_stopped(stop);
      auto bytes = process_.value().read(std::min<Milliseconds>(slice, deadline - clock_.now()));
      if (!bytes) {
        require_good_end(process_.value());
        return {ProgramAddress::end_mark};
      }
      if (address_.is_a_step) {
        std::ranges::replace(*bytes, ProgramAddress::end_mark, '\0');
      }
      if (!bytes->empty() || clock_.now() >= deadline) {
        return *std::move(bytes);
      }
    }
  }

  std::string read_waiting() override { return read_some(Time{}, {}); }

private:
  static constexpr Milliseconds slice = 20ms;  // A stop is noticed after this long.

  void require_good_end(const Coprocess& process) const {
    const auto [code, by_signal] = process.ending().value();
    if (by_signal || code != 0 || !address_.is_a_step) {
      throw StationFault{joined({by_signal ? coded("program_killed", "it was ended by signal {}.", code)
                                           : coded("program_exited", "it ended with exit code {}.", code),
                                 verbatim(process.last_complaint())})};
    }
  }

  ProgramAddress address_;
  RealClock clock_;
  std::optional<Coprocess> process_;
};

}  // namespace

std::unique_ptr<Transport> make_program_transport(const ProgramAddress& address) {
  return std::make_unique<ProgramTransport>(address);
}

}  // namespace panelqc

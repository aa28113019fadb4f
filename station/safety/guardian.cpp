#include "station/safety/guardian.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <iterator>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/files.hpp"
#include "sequences/power/power.hpp"

namespace panelqc {
namespace {

constexpr int dismissal = -1;  // Any other message is the index of a panel.

// In a session of its own, so that what kills the station's terminal or process group leaves it alone.
[[noreturn]] void stand_guard(int lifeline, std::span<const PanelSpec> panels, const Bench& bench) {
  ::setsid();
  int message = 0;
  for (ssize_t count = 1; message != dismissal && (count > 0 || (count < 0 && errno == EINTR));) {
    count = ::read(lifeline, &message, sizeof message);
  }
  if (message != dismissal) {
    std::vector<Message> unconfirmed;
    try {
      RealClock clock;
      Nobody nobody;
      // The station's ports close a moment after its lifeline, and an "on" that it sent last may still be on its way.
      clock.sleep_for(150ms, {});
      unconfirmed = power_down(panels[message], bench, {connect_for_real, clock, nobody});
    } catch (const std::exception& fault) {
      unconfirmed = {message_of(fault)};
    }
    const auto state = unconfirmed.empty() ? std::string{"The panel is off and can be unplugged."}
                                           : fmt::format("DO NOT UNPLUG the panel. {}", fmt::join(unconfirmed, " "));
    std::fputs(
        fmt::format("\nThe station died, and its guardian took over. {}{}\n", state,
                    bench.instruments.front().shared || bench.slot > 1 ? fmt::format(" (Slot {}.)", bench.slot) : "")
            .c_str(),
        stderr);
  }
  ::_exit(0);
}

}  // namespace

std::vector<Message> power_down(const PanelSpec& panel, const Bench& bench, const BenchAccess& around,
                                std::span<const InstrumentUsed> expected) {
  Equipment equipment{bench, around};
  std::vector<Message> strangers;
  for (const auto& config : bench.instruments) {
    for (int tries = 0; tries < 2 && config.switches_panel() && !equipment.is_open(config.name); ++tries) {
      try {
        const auto identity = equipment.open(config.name, {});
        if (const auto before = std::ranges::find(expected, config.name, &InstrumentUsed::name);
            before != expected.end() && before->identity != identity) {
          strangers.push_back(coded("address_leads_elsewhere", "The address of {} now leads to another instrument: {}.",
                                    config.name, quote(identity)));
          equipment.disown(config.name);
          break;
        }
      } catch (const StationFault&) {
        continue;  // The power-off names whatever stays closed.
      }
    }
  }
  auto unconfirmed = Power{panel, bench, equipment, around.clock}.off();
  unconfirmed.insert(unconfirmed.begin(), strangers.begin(), strangers.end());
  return unconfirmed;
}

Guardian::Guardian(std::span<const PanelSpec> panels, const Bench& bench, const std::deque<Guardian>& earlier) {
  std::ranges::transform(panels, std::back_inserter(names_), &PanelSpec::name);
  std::array<int, 2> ends{};
  process_ = ::pipe2(ends.data(), O_CLOEXEC) == 0 ? ::fork() : -1;
  if (process_ < 0) {
    throw StationFault{coded("guardian_failed", "cannot start the guardian: {}.", last_system_error())};
  }
  if (process_ == 0) {
    ::close(ends[1]);
    for (const auto& other : earlier) {
      ::close(other.lifeline_);
    }
    stand_guard(ends[0], panels, bench);
  }
  ::close(ends[0]);
  lifeline_ = ends[1];
}

void Guardian::expect(const PanelSpec& panel) const {
  if (const auto found = std::ranges::find(names_, panel.name); found != names_.end()) {
    tell(static_cast<int>(found - names_.begin()));
  }
}

void Guardian::tell(int message) const {
  [[maybe_unused]] const auto written = ::write(lifeline_, &message, sizeof message);
}

Guardian::~Guardian() {
  tell(dismissal);
  ::close(lifeline_);
  ::waitpid(process_, nullptr, 0);
}

}  // namespace panelqc

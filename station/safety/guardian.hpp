#pragma once

#include <deque>
#include <span>

#include <sys/types.h>

#include "core/panel/panel.hpp"
#include "instruments/bench/bench.hpp"
#include "instruments/session/bench_access.hpp"

namespace panelqc {

// Opens what can switch the panel, and switches it off in order. Returns what could not be confirmed. An instrument
// that is not the one of that name among `expected` is sent nothing, and confirms nothing.
[[nodiscard]] std::vector<Message> power_down(const PanelSpec& panel, const Bench& bench, const BenchAccess& around,
                                              std::span<const InstrumentUsed> expected = {});

// A second process, which powers the panel down in order if this one dies while the object lives, SIGKILL included. It
// opens the instruments for itself. It forks, so make it before any port or database is open.
class Guardian {
public:
  // It lets go of the lifelines of the earlier ones, or else they would wait for it.
  Guardian(std::span<const PanelSpec> panels, const Bench& bench, const std::deque<Guardian>& earlier);
  ~Guardian();
  Guardian(const Guardian&) = delete;
  Guardian& operator=(const Guardian&) = delete;

  // Says which of the panels is on the fixture now. Until then it takes it for the first.
  void expect(const PanelSpec& panel) const;

private:
  void tell(int message) const;

  std::vector<std::string> names_;
  int lifeline_{-1};
  pid_t process_{};
};

}  // namespace panelqc

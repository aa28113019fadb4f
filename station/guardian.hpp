#pragma once

#include <span>

#include <sys/types.h>

#include "core/panel.hpp"
#include "instruments/bench.hpp"

namespace panelqc {

// A second process, which powers the panel down in order if this one dies while the object lives, SIGKILL included. It
// opens the instruments for itself. It forks, so make it before any port or database is open.
class Guardian {
public:
  Guardian(std::span<const PanelSpec> panels, const Bench& bench);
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

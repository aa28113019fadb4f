#pragma once

#include "sequences/plan/plan.hpp"

namespace panelqc {

struct Forecast {
  struct Row {
    std::string step;
    Seconds start{};
    Seconds length{};
  };

  std::vector<Row> timeline;  // Its first thousand steps.
  Seconds warm_up{};
  // These three leave out the warm-up.
  Seconds planned{};
  Seconds literal{};
  Seconds bound{};
  Seconds cold_start{};  // The part of them that slots have only once, as their instruments stay open.
  Seconds turn{};        // For which each panel needs the meter, the stage and the scope.

  // In panels an hour, where slots share those. The stage's trips between slots are not in it.
  [[nodiscard]] double rate(int slots, Seconds handling) const;
  // None if the shared instruments cannot keep up.
  [[nodiscard]] std::optional<int> slots_for(double wanted, Seconds handling) const;
};

// Throws InputError as `make_plan` does.
[[nodiscard]] Forecast forecast(const Source& sequence, const PanelSpec& panel, const Bench& bench,
                                const Parameters& parameters);

}  // namespace panelqc

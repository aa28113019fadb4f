#pragma once

#include "instruments/session/interlocks.hpp"
#include "instruments/session/sharing.hpp"

namespace panelqc {

// Puts a slot's interlocks, and its turns with the shared instruments, between a run and the bench.
[[nodiscard]] inline BenchAccess watched(const Bench& slot, BenchAccess around) {
  struct Visit {
    std::shared_ptr<void> kept;
    std::optional<Interlocks> interlocks;
  };
  const auto visit = std::make_shared<Visit>();
  visit->kept = std::exchange(around.kept, {});
  if (around.shared != nullptr) {
    around.connector = around.shared->lend(around.connector);
  }
  auto access = visit->interlocks.emplace(slot, around).access();
  access.kept = visit;
  access.unwatched = std::make_shared<BenchAccess>(around);
  return access;
}

}  // namespace panelqc

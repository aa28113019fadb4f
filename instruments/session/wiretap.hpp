#pragma once

#include <utility>

#include "instruments/session/bench_access.hpp"
#include "instruments/session/recording.hpp"

namespace panelqc {

// Writes down all that passes between a run and its bench.
class Wiretap final : private Clock, private Operator {
public:
  Wiretap(BenchAccess outside, std::stop_token stop) : outside_{std::move(outside)}, stop_{std::move(stop)} {}

  [[nodiscard]] BenchAccess access();

  // The lines since the last call.
  [[nodiscard]] std::string take() { return std::exchange(lines_, {}); }
  [[nodiscard]] std::size_t waiting() const { return lines_.size(); }

private:
  class Tapped;

  [[nodiscard]] Time now() const override { return outside_.clock.now(); }
  void sleep_until(Time moment, const std::stop_token& stop) override;
  std::string ask(const Question& question, const std::stop_token& stop) override;

  // Notes how the action went wrong, if it does.
  template <class Action>
  auto watch(const std::string& instrument, const Action& action);
  void note(const std::string& instrument, EventKind kind, std::string_view bytes = {});

  BenchAccess outside_;
  std::stop_token stop_;
  Time start_{now()};
  bool stop_noted_{};
  std::string lines_;
  std::size_t total_{};
};

}  // namespace panelqc

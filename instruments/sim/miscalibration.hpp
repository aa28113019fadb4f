#pragma once

#include <map>
#include <random>
#include <string>

#include "metrology/uncertainty.hpp"

namespace panelqc::sim {

// One instrument's calibration errors. Each is drawn once, evenly from within the accuracy that the bench file states.
class Miscalibration {
public:
  // With no accuracy it is perfect.
  Miscalibration(Accuracy accuracy, std::uint64_t seed) : accuracy_{std::move(accuracy)}, random_{seed} {}

  // `which` tells apart the channels or colours that err independently.
  [[nodiscard]] double error(Term term, double value, int which = 0) {
    if (!accuracy_.contains(term)) {
      return 0;
    }
    const auto [draw, fresh] = draws_.try_emplace({term, which});
    if (fresh) {
      draw->second = std::uniform_real_distribution{-1.0, 1.0}(random_);
    }
    return draw->second * accuracy_.at(term).at(value);
  }

  [[nodiscard]] double reads(Term term, double value, int which = 0) { return value + error(term, value, which); }

private:
  Accuracy accuracy_;
  std::mt19937_64 random_;
  std::map<std::pair<Term, int>, double> draws_;
};

}  // namespace panelqc::sim

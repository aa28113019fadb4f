#pragma once

#include <vector>

#include "core/base/units.hpp"

namespace panelqc {

// Evenly spaced samples of one signal.
struct Waveform {
  Seconds interval{};
  std::vector<double> samples;
};

}  // namespace panelqc

#include "metrology/clipping.hpp"

#include <algorithm>
#include <cmath>

namespace panelqc {
namespace {

bool reaches_top_code(Samples samples, double top) {
  // A 16-bit sensor's amplifier saturates a little short of the last code.
  const bool near_16_bits = top >= 0.995 * 65535 && top <= 65535;
  const bool last_code = top == 255 || top == 1023 || top == 4095 || top == 16383 || top == 32767;
  return (near_16_bits || (last_code && std::ranges::count(samples, top) >= 5)) &&
         std::ranges::all_of(samples, [](double sample) { return sample == std::round(sample); });
}

// In a noisy signal the extreme value is rare. If it is common, the converter has flattened what lay beyond it.
bool piles_up_at(Samples samples, double extreme, double opposite) {
  double next = opposite;
  std::size_t elsewhere = 0;
  std::size_t reversals = 0;
  double last_change = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (samples[i] == extreme) {
      continue;
    }
    next = std::abs(samples[i] - extreme) < std::abs(next - extreme) ? samples[i] : next;
    elsewhere += samples[i] != opposite ? 1 : 0;
    if (const double change = samples[i] - samples[i - 1]; change != 0 && samples[i - 1] != extreme) {
      reversals += change * last_change < 0 ? 1 : 0;
      last_change = change;
    }
  }
  const bool noisy = reversals >= 10 && reversals > elsewhere / 5;
  return noisy && std::ranges::count(samples, extreme) > 10 * (1 + std::ranges::count(samples, next));
}

}  // namespace

bool looks_clipped(Samples samples) {
  const auto [bottom, top] = std::ranges::minmax(samples);
  return reaches_top_code(samples, top) || piles_up_at(samples, top, bottom) || piles_up_at(samples, bottom, top);
}

}  // namespace panelqc

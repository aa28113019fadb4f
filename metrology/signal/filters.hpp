#pragma once

#include <cstddef>
#include <span>
#include <vector>

// The filters are centred, so they delay nothing.
namespace panelqc {

using Samples = std::span<const double>;

[[nodiscard]] double mean(Samples samples);
[[nodiscard]] double quantile(Samples samples, double fraction);
[[nodiscard]] inline double median(Samples samples) { return quantile(samples, 0.5); }

// One mean for each whole block of `size` samples.
[[nodiscard]] std::vector<double> block_means(Samples samples, std::size_t size);

// The width, in samples, need not be whole, so that exactly one period of a ripple can be averaged away.
[[nodiscard]] std::vector<double> moving_mean(Samples samples, double width);

// Removes spikes narrower than `reach`, and leaves an edge that only rises or only falls as it is.
[[nodiscard]] std::vector<double> moving_median(Samples samples, std::size_t reach);

}  // namespace panelqc

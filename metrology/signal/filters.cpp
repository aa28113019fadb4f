#include "metrology/signal/filters.hpp"

#include <algorithm>
#include <numeric>

namespace panelqc {

double mean(Samples samples) {
  return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

double quantile(Samples samples, double fraction) {
  std::vector<double> copy{samples.begin(), samples.end()};
  const auto wanted = copy.begin() + static_cast<std::ptrdiff_t>(fraction * static_cast<double>(copy.size() - 1));
  std::nth_element(copy.begin(), wanted, copy.end());
  return *wanted;
}

std::vector<double> block_means(Samples samples, std::size_t size) {
  std::vector<double> means(samples.size() / size);
  for (std::size_t i = 0; i < means.size(); ++i) {
    means[i] = mean(samples.subspan(i * size, size));
  }
  return means;
}

std::vector<double> moving_mean(Samples samples, double width) {
  const auto length = static_cast<double>(samples.size());
  width = std::clamp(width, 1.0, length);
  std::vector<double> sums(samples.size() + 1);
  std::partial_sum(samples.begin(), samples.end(), sums.begin() + 1);
  const auto sum_to = [&](double position) {
    const auto whole = std::min(static_cast<std::size_t>(position), samples.size() - 1);
    return sums[whole] + (position - static_cast<double>(whole)) * samples[whole];
  };
  std::vector<double> means(samples.size());
  for (std::size_t i = 0; i < means.size(); ++i) {
    const double from = std::clamp(static_cast<double>(i) + 0.5 - width / 2, 0.0, length - width);
    means[i] = (sum_to(from + width) - sum_to(from)) / width;
  }
  return means;
}

std::vector<double> moving_median(Samples samples, std::size_t reach) {
  std::vector<double> medians(samples.size());
  std::vector<double> window;  // Sorted.
  for (std::size_t next = 0; next < samples.size() + reach; ++next) {
    if (next < samples.size()) {
      window.insert(std::ranges::upper_bound(window, samples[next]), samples[next]);
    }
    if (next > 2 * reach) {
      window.erase(std::ranges::lower_bound(window, samples[next - 2 * reach - 1]));
    }
    if (next >= reach) {
      medians[next - reach] = window[window.size() / 2];
    }
  }
  return medians;
}

}  // namespace panelqc

#include "metrology/imaging/shading.hpp"

#include <opencv2/core.hpp>

#include "metrology/imaging/images.hpp"

namespace panelqc {
namespace {

// A row for each of `count` places. Chebyshev's polynomials keep a fit of a high degree well conditioned.
cv::Mat1d terms_along(int count, int degree) {
  cv::Mat1d terms(count, degree + 1);
  for (int place = 0; place < count; ++place) {
    for (int order = 0; order <= degree; ++order) {
      terms(place, order) = std::cos(order * std::acos((2.0 * place + 1) / count - 1));
    }
  }
  return terms;
}

}  // namespace

// It is fitted again without the places that lie far from it.
cv::Mat without_shading(const cv::Mat& light, int degree) {
  cv::Mat1f logarithm;
  cv::log(cv::max(light, std::max(1e-3 * cv::mean(light)[0], 1e-9)), logarithm);
  const auto across = terms_along(light.cols, degree);
  const auto down = terms_along(light.rows, degree);
  std::vector<cv::Point> orders;
  for (int y = 0; y <= degree; ++y) {
    for (int x = 0; x + y <= degree; ++x) {
      orders.emplace_back(x, y);
    }
  }

  const int step = std::max(light.cols / 70, 1);
  cv::Mat1f rest(light.size(), 0);
  for (int fit = 0; fit < 3; ++fit) {
    const double furthest = 2.5 * noise_of(rest);
    std::vector<double> terms;
    std::vector<double> values;
    for (int y = light.rows % step / 2; y < light.rows; y += step) {
      for (int x = light.cols % step / 2; x < light.cols; x += step) {
        // The fit would swing out at an edge whose places had all been left out.
        const double weight = std::abs(rest(y, x)) <= furthest ? 1 : 0.05;
        std::ranges::transform(orders, std::back_inserter(terms),
                               [&](cv::Point order) { return weight * across(x, order.x) * down(y, order.y); });
        values.push_back(weight * logarithm(y, x));
      }
    }
    cv::Mat1d solved;
    cv::solve(cv::Mat{terms}.reshape(1, static_cast<int>(values.size())), cv::Mat{values}, solved,
              cv::DECOMP_SVD | cv::DECOMP_NORMAL);
    cv::Mat1d factors(degree + 1, degree + 1, 0.0);
    for (int term = 0; term < solved.rows; ++term) {
      factors(orders[term]) = solved(term);
    }
    cv::subtract(logarithm, down * factors * across.t(), rest, {}, CV_32F);
  }
  return 100 * rest;
}

}  // namespace panelqc

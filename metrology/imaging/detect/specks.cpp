#include "metrology/imaging/detect/specks.hpp"

#include <numbers>

#include <opencv2/imgproc.hpp>

#include "metrology/imaging/common/images.hpp"
#include "metrology/imaging/detect/dots.hpp"

namespace panelqc {
namespace {

constexpr std::size_t most_specks = 500;

// What lies around a speck is level. That is not so for a piece of the rim, of a scratch or of a larger patch.
bool stands_alone(const cv::Mat& heights, cv::Point top, int radius) {
  const auto window = (cv::Rect{top, top} - cv::Point{radius, radius} + cv::Size{2 * radius + 1, 2 * radius + 1}) &
                      cv::Rect{{}, heights.size()};
  cv::Mat ring = cv::Mat::zeros(window.size(), CV_8U);
  cv::circle(ring, top - window.tl(), radius, 255);
  return quantile_of(heights(window) / heights.at<float>(top), 0.9, ring) < 0.4;
}

// The edge of a sticker rings, and so does a coarse block of a JPEG. A speck rises from calmer surroundings.
bool has_calm_surroundings(const cv::Mat& heights, cv::Point top, int radius) {
  constexpr double least_ratio = 5.5;
  const int reach = radius + 3;
  const auto window =
      cv::Rect{top.x - reach, top.y - reach, 2 * reach + 1, 2 * reach + 1} & cv::Rect{{}, heights.size()};
  cv::Mat around(window.size(), CV_8U, 255);
  cv::circle(around, top - window.tl(), radius - 1, 0, cv::FILLED);
  const double roughness = cv::norm(heights(window), cv::NORM_L2, around) / std::sqrt(cv::countNonZero(around));
  return std::abs(heights.at<float>(top)) > least_ratio * roughness;
}

// Capon's filter: of all that give a speck its full height, the one that lets least of this picture's own noise
// through. Moire and the blocks of a JPEG have few frequencies, so it removes most of them.
cv::Mat1f speck_filter(const cv::Mat1f& contrast) {
  constexpr int side = 7;
  constexpr double speck_deviation = 0.6;
  constexpr double share_of_white_noise = 0.2;  // It keeps the filter from leaning on the finest detail.
  const int step = 2 * cvFloor(std::sqrt(contrast.size().area()) / 200) + 1;  // An odd one follows no grid.
  const double outlier = 8 * noise_of(contrast) + 1e-4;
  cv::Mat1f samples;
  for (int y = 0; y + side <= contrast.rows; y += step) {
    for (int x = 0; x + side <= contrast.cols; x += step) {
      if (const auto patch = contrast({x, y, side, side}).clone(); cv::norm(patch, cv::NORM_INF) < outlier) {
        samples.push_back(patch.reshape(1, 1));
      }
    }
  }
  cv::Mat covariance = cv::Mat::eye(side * side, side * side, CV_64F) * 1e-9;
  if (!samples.empty()) {
    cv::Mat1d products;
    cv::mulTransposed(samples, products, true, {}, 1.0 / samples.rows, CV_64F);
    covariance += products + cv::Mat1d::eye(products.size()) * share_of_white_noise * cv::mean(products.diag())[0];
  }
  const auto profile = cv::getGaussianKernel(side, speck_deviation);
  cv::Mat1d filter;
  cv::solve(covariance, cv::Mat{profile * profile.t()}.reshape(1, side * side), filter, cv::DECOMP_CHOLESKY);
  return cv::Mat{filter / cv::norm(filter)}.reshape(1, side);
}

// How many deviations of the noise around it each pixel stands out by. A dark corner is noisier than the middle.
cv::Mat significance_of(const cv::Mat& contrast) {
  constexpr int neighbourhood = 24;
  constexpr double outlier_deviations = 6;
  cv::Mat response;
  cv::filter2D(contrast, response, CV_32F, speck_filter(contrast));
  const double usual = noise_of(response) + 1e-6;
  cv::Mat power;
  cv::resize(cv::min(response.mul(response), std::pow(outlier_deviations * usual, 2)), power,
             {std::max(response.cols / neighbourhood, 1), std::max(response.rows / neighbourhood, 1)}, 0, 0,
             cv::INTER_AREA);
  cv::sqrt(cv::max(power, usual * usual / 2), power);
  cv::resize(power, power, response.size());
  const cv::Mat deviations = response / power;
  // A coarse JPEG flattens most of the noise, and so its few remaining peaks stand out far more than chance allows.
  constexpr double normal_at_one_in_a_thousand = 3.3;
  const double heaviness_of_tail = quantile_of(cv::abs(deviations), 0.999) / normal_at_one_in_a_thousand;
  return deviations / std::pow(std::max(heaviness_of_tail, 1.0), 1.5);
}

}  // namespace

std::vector<Blemish> find_specks(const Plain& plain, Percent banding) {
  constexpr double faintest = 0.035;
  constexpr double doubtful_over_least = 1.3;
  constexpr double sure_over_least = 1.5;
  constexpr double sure_over_all_noise = 1.25;
  constexpr double doubtful_deviations = 6;
  constexpr double sure_deviations = 7;
  constexpr int widest = 12;
  // The noise on something black that lies on the panel is no speck.
  const cv::Mat rough = plain.excess / cv::max(plain.background, quantile_of(plain.background, 0.5) / 2);
  const auto contrast = smoothed(rough, 0.6);
  const cv::Mat sizes = cv::abs(contrast);
  auto significance = significance_of(rough);
  cv::subtract(0, significance, significance, contrast < 0);
  const double least = std::max(faintest, 2 * banding.value / 100);
  // A speck of many pixels is no match for the filter, but it beats the noise of the whole picture.
  const double above_all_noise = std::max(least, reach_of_noise(contrast));
  const cv::Mat stands_out =
      (sizes > above_all_noise) | ((sizes > doubtful_over_least * least) & (significance > doubtful_deviations));
  std::vector<Blemish> found;
  for (const auto& island : islands_of(grown(stands_out, 1), 10 * most_specks)) {
    cv::Point top;
    cv::minMaxLoc(sizes(island.box), nullptr, nullptr, nullptr, &top, island.mask);
    top += island.box.tl();
    const double peak = contrast.at<float>(top);
    const auto moments = cv::moments((contrast(island.box) / peak > 0.5) & island.mask, true);
    const double diameter = 2 * std::sqrt(moments.m00 / std::numbers::pi);
    const bool is_significant =
        cv::norm(cv::max(significance(island.box), 0), cv::NORM_INF, island.mask) > sure_deviations;
    const int radius = cvCeil(diameter) + 2;
    if (diameter <= widest && found.size() < most_specks && stands_alone(contrast, top, radius) &&
        (std::abs(peak) > above_all_noise || has_calm_surroundings(contrast, top, radius))) {
      found.push_back({.kind = peak > 0 ? BlemishKind::bright_dot : BlemishKind::dark_dot,
                       .x = island.box.x + moments.m10 / moments.m00,
                       .y = island.box.y + moments.m01 / moments.m00,
                       .width = diameter,
                       .length = diameter,
                       .is_sure = std::abs(peak) > std::max(sure_over_least * least,
                                                            is_significant ? 0 : sure_over_all_noise * above_all_noise),
                       .seen_on = plain.name});
    }
  }
  return found;
}

}  // namespace panelqc

#include <numbers>

#include <opencv2/imgproc.hpp>

#include "metrology/imaging/cells.hpp"
#include "metrology/imaging/images.hpp"
#include "metrology/imaging/mura.hpp"
#include "metrology/imaging/shading.hpp"

namespace panelqc {
namespace {

// How far each place stands above or below its two flanks, in the direction where that is least. A slope or a ridge of
// the shading gives nothing.
cv::Mat over_flanks(const cv::Mat& image, double distance) {
  constexpr int directions = 8;
  constexpr double unknown = 1e9;
  cv::Mat least{image.size(), CV_32F, cv::Scalar{unknown}};
  cv::Mat most = -least;
  cv::Mat votes = cv::Mat::zeros(image.size(), CV_8U);
  for (int direction = 0; direction < directions; ++direction) {
    const double angle = std::numbers::pi * direction / directions;
    const cv::Point aside{cvRound(distance * std::cos(angle)), cvRound(distance * std::sin(angle))};
    const cv::Rect whole{{}, image.size()};
    if (const auto inner = (whole + aside) & (whole - aside); !inner.empty()) {
      const cv::Mat height = image(inner) - (image(inner + aside) + image(inner - aside)) / 2;
      least(inner) = cv::min(least(inner), height);
      most(inner) = cv::max(most(inner), height);
      votes(inner) += 1;
    }
  }
  return cv::Mat{cv::max(least, 0) + cv::min(most, 0)}.setTo(0, votes < 2);
}

}  // namespace

// A bell of deviation s stands out most when it is smoothed by 0.7 s and its flanks are 2 s away, and then by 0.49 of
// its peak. Inside half that peak it covers 2 ln 2 pi s^2, with a mean of 1 / (2 ln 2) of it.
std::vector<Blemish> find_faint_mura(const cv::Mat& image, Millimetres pixel, double least_semu) {
  constexpr double peak_over_mean = 2 * std::numbers::ln2;
  const Cells cells{image, pixel};
  const auto percent = without_shading(cells.values, 10);
  cv::Mat1f heights(percent.size(), 0);
  cv::Mat1f deviations(percent.size(), 0);
  cv::Mat1f indices(percent.size(), 0);
  for (int scale = 0; std::pow(1.3, scale) < 0.085 * std::min(percent.cols, percent.rows); ++scale) {
    const double deviation = std::pow(1.3, scale);
    const cv::Mat height = over_flanks(smoothed(percent, 0.7 * deviation), 2 * deviation) / 0.49;
    const cv::Mat is_higher = cv::abs(height) > cv::abs(heights);
    const double area = peak_over_mean * std::numbers::pi * std::pow(deviation * cells.size.value, 2);
    cv::Mat{cv::abs(height) * semu({1 / peak_over_mean}, area)}.copyTo(indices, is_higher);
    height.copyTo(heights, is_higher);
    deviations.setTo(deviation, is_higher);
  }
  std::vector<Blemish> found;
  for (double index = 0; found.size() < most_patches;) {
    cv::Point top;
    cv::minMaxLoc(indices, nullptr, &index, nullptr, &top);
    if (index < least_semu) {
      break;
    }
    const double diameter = 2 * std::sqrt(peak_over_mean) * deviations(top) * cells.pixels;
    found.push_back({BlemishKind::mura, (top.x + 0.5) * cells.pixels - 0.5, (top.y + 0.5) * cells.pixels - 0.5,
                     diameter, diameter, index, heights(top) > 0 ? "light" : "dark"});
    cv::circle(indices, top, cvCeil(2.5 * deviations(top)), 0, cv::FILLED);
  }
  return found;
}

}  // namespace panelqc

#include "metrology/imaging/gross_faults.hpp"

#include <opencv2/imgproc.hpp>

#include "metrology/imaging/common/images.hpp"
#include "metrology/imaging/view/outline.hpp"

namespace panelqc {
namespace {

constexpr std::array colour_names{"red", "green", "blue"};

// Stripes are where most rows differ from the mean of their two neighbours. Moire runs aslant, and fades in the mean
// along a row.
bool has_striped_rows(const cv::Mat& light, double least) {
  constexpr int stretch = 32;
  constexpr double least_share = 0.03;
  cv::Mat rows;
  cv::resize(light, rows, {std::max(light.cols / stretch, 1), light.rows}, 0, 0, cv::INTER_AREA);
  const cv::Mat neighbours = (rows.rowRange(0, rows.rows - 2) + rows.rowRange(2, rows.rows)) / 2;
  cv::Mat is_bent = cv::abs(rows.rowRange(1, rows.rows - 1) - neighbours) > least * neighbours;
  cv::blur(is_bent, is_bent, {1, stretch});
  return cv::mean(is_bent > 0.65 * 255)[0] > least_share * 255;
}

// A block of dead lines has a long, sharp border, and a dead string of LEDs darkens one half.
bool has_unlike_part(const cv::Mat& light) {
  constexpr double least_step = 0.2;
  constexpr double darkest_half = 0.7;
  auto cells = shrunk_to(light, 160);
  cv::medianBlur(cells, cells, 5);
  const int shorter_side = std::min(cells.cols, cells.rows);
  const int rim = shorter_side / 20 + 2;
  const auto inner = cells({rim, rim, cells.cols - 2 * rim, cells.rows - 2 * rim}).clone();
  cv::Mat lightest;
  cv::Mat darkest;
  cv::dilate(inner, lightest, cv::Mat::ones(4, 4, CV_8U));
  cv::erode(inner, darkest, cv::Mat::ones(4, 4, CV_8U));
  const bool has_border = std::ranges::any_of(
      islands_of(darkest < (1 - least_step) * lightest, 100),
      [&](const Island& border) { return std::max(border.box.width, border.box.height) > shorter_side / 2; });
  const auto differ = [](const cv::Mat& one, const cv::Mat& other) {
    const auto [darker, lighter] = std::minmax({quantile_of(one, 0.5), quantile_of(other, 0.5)});
    return darker < darkest_half * lighter;
  };
  return has_border || differ(cells.colRange(0, cells.cols / 2), cells.colRange(cells.cols / 2, cells.cols)) ||
         differ(cells.rowRange(0, cells.rows / 2), cells.rowRange(cells.rows / 2, cells.rows));
}

}  // namespace

std::vector<Message> find_gross_faults(const PanelPictures& pictures, const cv::Mat& white_between_pixels) {
  constexpr double least_share_of_a_colour = 0.015;
  const auto& white = pictures.at("white");
  const auto level_of = [&](const char* name) { return quantile_of(pictures.at(name), 0.5); };
  std::vector<Message> faults;
  // Black is lifted, lest its noise and its usual leaks count.
  std::vector<std::pair<cv::Mat, double>> lit{
      {white, 0.03}, {pictures.at("grey"), 0.03}, {pictures.at("black") + 0.2 * level_of("white"), 0.03}};
  lit.emplace_back(white_between_pixels, 0.03);
  for (const auto* colour : colour_names) {
    if (level_of(colour) - level_of("black") < least_share_of_a_colour * level_of("white")) {
      faults.push_back(coded("colour_missing", "the panel shows no {}", colour));
    } else {
      lit.emplace_back(pictures.at(colour), 0.12);
    }
  }
  if (std::ranges::any_of(lit, [](const auto& each) { return has_striped_rows(each.first, each.second); })) {
    faults.push_back(coded("rows_striped", "the rows are striped"));
  }
  if (std::ranges::any_of(lit, [](const auto& each) { return has_striped_rows(each.first.t(), each.second); })) {
    faults.push_back(coded("columns_striped", "the columns are striped"));
  }
  if (std::ranges::any_of(lit, [](const auto& each) { return has_unlike_part(each.first); })) {
    faults.push_back(coded("part_unlike", "a large part of the panel is far darker or lighter than the rest"));
  }
  return faults;
}

bool has_part_that_stays_dark(const cv::Mat& white, const cv::Mat& leakage) {
  constexpr double least_share = 0.02;
  const auto small = shrunk_to(leakage, 480);
  const auto outline = find_outline(small);
  if (!outline) {
    return false;
  }
  cv::Mat outside{small.size(), CV_8U, 255};
  cv::fillConvexPoly(outside, std::vector<cv::Point>{outline->corners.begin(), outline->corners.end()}, 0);
  const cv::Mat contrast = shrunk_to(white, 480) / small;
  const cv::Mat inside = ~grown(outside, 6);
  return quantile_of(contrast, least_share, inside) < 0.25 * quantile_of(contrast, 1 - least_share, inside);
}

bool is_too_noisy(const PanelPictures& pictures) {
  constexpr double most_noise = 0.035;
  return std::ranges::any_of(colour_names, [&](const char* colour) {
    const auto& light = pictures.at(colour);
    return noise_of(light - smoothed(light, 1.5)) > most_noise * quantile_of(light, 0.5);
  });
}

}  // namespace panelqc

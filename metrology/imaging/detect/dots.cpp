#include "metrology/imaging/detect/dots.hpp"

#include <numbers>

#include <opencv2/imgproc.hpp>

#include "metrology/imaging/common/images.hpp"

namespace panelqc {
namespace {

constexpr std::size_t most_dots = 500;
// As shares of what a whole sub-pixel gives.
constexpr double doubtful_dark = 0.35;
constexpr double doubtful_bright = 0.05;
constexpr double sure_dot = 0.6;

// The `count` pixels of the island that are highest.
std::vector<cv::Point> tops_of(const cv::Mat& heights, const Island& island, long count) {
  auto left = island.mask.clone();
  std::vector<cv::Point> tops(std::min<long>(count, cv::countNonZero(left)));
  for (auto& top : tops) {
    cv::minMaxLoc(heights, nullptr, nullptr, nullptr, &top, left);
    left.at<uchar>(top) = 0;
    top += island.box.tl();
  }
  return tops;
}

double sum_over(const cv::Mat& image, const Island& island) {
  return cv::mean(image(island.box), island.mask)[0] * cv::countNonZero(island.mask);
}

// `share` counts whole sub-pixels. Less than one still makes one.
void add_dots(Blemish dot, double share, const cv::Mat& heights, const Island& island, std::vector<Blemish>& found) {
  dot.is_sure = dot.is_sure && share >= sure_dot;
  for (const auto top : tops_of(heights, island, std::clamp(std::lround(share), 1L, 50L))) {
    dot.x = top.x;
    dot.y = top.y;
    found.push_back(dot);
  }
}

}  // namespace

// JPEG flattens most of the noise and leaves a few peaks whole, so it is those that a speck must beat.
double reach_of_noise(const cv::Mat& contrast) {
  constexpr double deviations_at_one_in_a_thousand = 3.3;
  const double usual = noise_of(contrast);
  const double of_peaks = quantile_of(cv::abs(contrast), 0.999) / deviations_at_one_in_a_thousand;
  return 6 * std::clamp(of_peaks, usual, 2 * usual);
}

std::vector<Blemish> find_dark_dots(const PlainColours& primaries, const cv::Mat& by_side_light) {
  constexpr double least_depth = 0.09;
  constexpr double least_common_loss = 0.2;
  const std::array depths{cv::Mat{-primaries[0].contrast()}, cv::Mat{-primaries[1].contrast()},
                          cv::Mat{-primaries[2].contrast()}};
  const cv::Mat deepest = cv::max(cv::max(depths[0], depths[1]), depths[2]);
  cv::Mat is_deep = cv::Mat::zeros(deepest.size(), CV_8U);
  for (const auto& depth : depths) {
    is_deep |= depth > std::max(least_depth, reach_of_noise(depth));
  }
  const cv::Mat glints = by_side_light.empty() ? cv::Mat{} : by_side_light - background_of(by_side_light, 4);
  const double least_glint = glints.empty() ? 0 : 8 * noise_of(glints);

  std::vector<Blemish> found;
  for (const auto& island : islands_of(grown(is_deep, 1), most_dots)) {
    const std::array losses{sum_over(depths[0], island), sum_over(depths[1], island), sum_over(depths[2], island)};
    const double common = std::max(std::ranges::min(losses), 0.0);
    const bool shines =
        !glints.empty() && cv::norm(cv::max(glints(island.box), 0), cv::NORM_INF, island.mask) > least_glint;
    // One whole pixel that is dead looks the same as a speck of its size.
    const bool may_be_a_pixel = !shines && std::abs(common - 1) < 0.15;
    // At the edge, the rim takes some light too, and the blur carries more of one colour off the panel than of another.
    const bool is_at_edge = (island.box & cv::Rect{1, 1, deepest.cols - 2, deepest.rows - 2}) != island.box;
    if (common > (is_at_edge && !shines ? 3 : 1) * least_common_loss && !may_be_a_pixel) {
      const auto top = tops_of(deepest(island.box), island, 1).front();
      const double diameter = 2 * std::sqrt(common / std::numbers::pi);
      found.push_back({.kind = shines ? BlemishKind::dust : BlemishKind::spot,
                       .x = 1.0 * top.x,
                       .y = 1.0 * top.y,
                       .width = diameter,
                       .length = diameter,
                       .is_sure = shines,  // Dull dust looks like a spot, and only wiping tells them apart.
                       .seen_on = "white"});
    }
    const double least_own = doubtful_dark + (is_at_edge ? 0.6 : 0.03) * common;
    for (std::size_t colour = 0; colour < 3; ++colour) {
      const double own = losses.at(colour) - (may_be_a_pixel ? 0 : common);
      if (const auto& name = primaries.at(colour).name; own > least_own) {
        add_dots({.kind = BlemishKind::dark_dot, .colour = name, .is_sure = !may_be_a_pixel, .seen_on = name}, own,
                 depths.at(colour)(island.box), island, found);
      }
    }
  }
  return found;
}

std::vector<Blemish> find_bright_dots(const Plain& black, const PlainColours& primaries) {
  const cv::Mat faintest = cv::min(cv::min(primaries[0].background, primaries[1].background), primaries[2].background);
  const cv::Mat least = cv::max(faintest * (doubtful_bright / 4), 7 * noise_of(black.excess));
  std::vector<Blemish> found;
  for (const auto& island : islands_of(grown(black.excess > least, 1), most_dots)) {
    const double light = sum_over(black.excess, island);
    const auto whole = [&](const Plain* primary) { return cv::mean(primary->background(island.box))[0]; };
    const auto own = [&](const Plain* primary) { return light - sum_over(primary->excess, island); };
    const auto add = [&](const Plain* primary, double share) {
      add_dots({.kind = BlemishKind::bright_dot, .colour = primary->name, .seen_on = black.name}, share,
               black.excess(island.box) - primary->excess(island.box), island, found);
    };
    // A dot may be clipped in the picture of a dimmer colour. So the brightest goes first, and the rest share what is
    // left.
    std::array colours{primaries.data(), &primaries[1], &primaries[2]};
    std::ranges::sort(colours, std::greater{}, whole);
    double left = light;
    for (const auto* primary : colours) {
      if (const double share = std::min(own(primary), left) / whole(primary); share > sure_dot) {
        add(primary, share);
        left -= share * whole(primary);
      }
    }
    // The noise of a lit colour is far more than that of black, so a faint dot takes its size from black alone.
    if (const auto* likeliest = std::ranges::max(colours, {}, own);
        left == light && light > doubtful_bright * whole(likeliest)) {
      add(likeliest, light / whole(likeliest));
    }
  }
  return found;
}

}  // namespace panelqc

#include "metrology/imaging/view/outline.hpp"

#include <opencv2/imgproc.hpp>

#include "metrology/imaging/common/images.hpp"
#include "metrology/signal/filters.hpp"

namespace panelqc {
namespace {

using Shore = std::vector<cv::Point>;

std::optional<Outline> four_sides_of(const Shore& shore) {
  Shore hull;
  cv::convexHull(shore, hull);
  Shore corners = hull;
  for (int percent = 1; corners.size() > 4 && percent < 6; ++percent) {
    cv::approxPolyDP(hull, corners, cv::arcLength(hull, true) * percent / 100, true);
  }
  if (corners.size() != 4 || std::abs(cv::contourArea(shore) / cv::contourArea(corners) - 1) > 0.13) {
    return std::nullopt;
  }
  if (cv::contourArea(corners, true) < 0) {
    std::ranges::reverse(corners);
  }
  std::rotate(corners.begin(),
              std::ranges::min_element(corners, {}, [](cv::Point corner) { return corner.x + corner.y; }),
              corners.end());

  // A corner is rounded off by blur, so each lies where parabolas through the middle parts of its two edges meet.
  Outline outline;
  std::ranges::copy(corners, outline.corners.begin());
  std::array<cv::Point2f, 4> moves{};
  for (std::size_t edge = 0; edge < 4; ++edge) {
    const auto from = outline.corners.at(edge);
    const auto along = outline.corners.at((edge + 1) % 4) - from;
    const auto length = static_cast<float>(cv::norm(along));
    const cv::Point2f outwards{along.y / length, -along.x / length};
    cv::Mat1f terms;
    cv::Mat1f offsets;
    for (const cv::Point2f point : shore) {
      const float part = (point - from).dot(along) / length / length;
      if (const float off = (point - from).dot(outwards);
          part > 0.05F && part < 0.95F && std::abs(off) < 0.05F * length) {
        terms.push_back(cv::Mat1f{cv::Matx13f{1 - part, part, 4 * part * (1 - part)}});
        offsets.push_back(off);
      }
    }
    if (terms.rows < 10) {
      return std::nullopt;
    }
    cv::Mat1f fit;
    cv::solve(terms, offsets, fit, cv::DECOMP_SVD);
    moves.at(edge) += outwards * (fit(0) + 0.5F);
    moves.at((edge + 1) % 4) += outwards * (fit(1) + 0.5F);
    outline.bows.at(edge) = outwards * fit(2);
  }
  std::ranges::transform(outline.corners, moves, outline.corners.begin(), std::plus{});
  return outline;
}

// How much lighter it is just inside the outline than just outside. It is 0 unless that holds nearly all the way round,
// and is more than the slope of the light itself.
double step_across(const Outline& outline, const cv::Mat& image, double least) {
  const OutlineMapping mapping{outline};
  const cv::Size2d pixel{1.0 / outline.size().width, 1.0 / outline.size().height};
  std::vector<double> steps;
  constexpr int places = 80;
  for (int place = 0; place < places; ++place) {
    const auto light_inside_by = [&](double pixels) {
      const int turn = place / 4;
      const double along = (turn + 0.5) / 20;
      const double inwards = pixels * (place % 2 == 0 ? pixel.height : pixel.width);
      const double aside = place % 4 < 2 ? inwards : 1 - inwards;
      const cv::Point point = place % 2 == 0 ? mapping.at(along, aside) : mapping.at(aside, along);
      return cv::Rect{{}, image.size()}.contains(point) ? image.at<float>(point) : std::nan("");
    };
    const double step = light_inside_by(2.5) - light_inside_by(-2.5);
    if (!std::isnan(step)) {
      steps.push_back(std::abs(step) > 1.5 * std::abs(light_inside_by(9) - light_inside_by(4)) ? step : 0);
    }
  }
  if (steps.size() < places / 2 - 4) {
    return 0;
  }
  return quantile(steps, 0.2) > least || quantile(steps, 0.8) < -least ? median(steps) : 0;
}

}  // namespace

Outline Outline::of_whole(cv::Size picture) {
  const cv::Point2f far = cv::Point{picture};
  return Outline{{{{0, 0}, {far.x, 0}, far, {0, far.y}}}}.moved({-0.5, -0.5});
}

Outline Outline::scaled(double across, double down) const {
  auto result = moved({0.5, 0.5});
  for (auto* points : {&result.corners, &result.bows}) {
    for (auto& point : *points) {
      point = cv::Point2d{point.x * across, point.y * down};
    }
  }
  return result.moved({-0.5, -0.5});
}

Outline Outline::moved(cv::Point2f by) const {
  auto result = *this;
  for (auto& corner : result.corners) {
    corner += by;
  }
  return result;
}

cv::Size Outline::size() const {
  const auto side = [&](int from) { return cvRound(cv::norm(corners.at(from) - corners.at((from + 1) % 4))); };
  return {std::max(side(0), side(2)), std::max(side(1), side(3))};
}

OutlineMapping::OutlineMapping(const Outline& outline) : bows_{outline.bows} {
  const std::array<cv::Point2f, 4> unit{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  perspective_ = cv::getPerspectiveTransform(unit.data(), outline.corners.data());
}

cv::Point2f OutlineMapping::at(double across, double down) const {
  const auto straight = perspective_ * cv::Vec3d{across, down, 1};
  return cv::Point2f{cv::Point2d{straight[0], straight[1]} / straight[2]} +
         4 * across * (1 - across) * ((1 - down) * bows_[0] + down * bows_[2]) +
         4 * down * (1 - down) * ((1 - across) * bows_[3] + across * bows_[1]);
}

// The mapping is smooth, so it is worked out for one place in 16 each way.
cv::Mat seen_from_the_front(const cv::Mat& image, const OutlineMapping& mapping, cv::Size size) {
  constexpr int coarseness = 16;
  cv::Mat2f places(size.height / coarseness + 3, size.width / coarseness + 3);
  for (int y = 0; y < places.rows; ++y) {
    for (int x = 0; x < places.cols; ++x) {
      places(y, x) = mapping.at((x - 0.5) * coarseness / size.width, (y - 0.5) * coarseness / size.height);
    }
  }
  cv::Mat fine;
  cv::resize(places, fine, {}, coarseness, coarseness);
  cv::Mat view;
  cv::remap(image, view, fine({{coarseness, coarseness}, size}), {}, cv::INTER_CUBIC, cv::BORDER_REPLICATE);
  return view;
}

// A black pattern is barely lighter than its bezel, and a white one far lighter, so many levels are tried.
std::optional<Outline> find_outline(const cv::Mat& image) {
  constexpr double least_share = 0.08;
  auto small = shrunk_to(image, 480);
  cv::medianBlur(small, small, 5);
  const double darkest = quantile_of(small, 0.01);
  const double span = quantile_of(small, 0.99) - darkest;
  const double least_step = std::max(4 * noise_of(small - smoothed(small, 3)), 0.004 * span);

  std::optional<Outline> best;
  std::pair best_rank{false, 0.0};
  for (const double level : {0.5, 0.35, 0.65, 0.22, 0.8, 0.12, 0.06, 0.03, 0.015}) {
    for (const auto comparison : {cv::CMP_GT, cv::CMP_LT}) {
      cv::Mat mask;
      cv::compare(small, darkest + level * span, mask, comparison);
      cv::morphologyEx(mask, mask, cv::MORPH_CLOSE, cv::Mat::ones(5, 5, CV_8U));  // A line must not cut it in two.
      std::vector<Shore> shores;
      cv::findContours(mask, shores, cv::RETR_LIST, cv::CHAIN_APPROX_NONE);
      std::erase_if(shores,
                    [&](const Shore& shore) { return cv::contourArea(shore) < least_share * small.size().area(); });
      for (const auto& shore : shores) {
        const auto outline = four_sides_of(shore);
        const double step = outline ? step_across(*outline, small, least_step) : 0;
        if (const std::pair rank{step > 0, std::abs(step)}; rank > best_rank) {
          best = outline;
          best_rank = {rank.first, 1.05 * rank.second};
        }
      }
    }
  }
  if (!best) {
    return std::nullopt;
  }
  return best->scaled(1.0 * image.cols / small.cols, 1.0 * image.rows / small.rows);
}

}  // namespace panelqc

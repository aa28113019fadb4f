#include "metrology/imaging/view/panel_view.hpp"

#include <opencv2/imgproc.hpp>

#include "core/base/errors.hpp"
#include "metrology/imaging/common/images.hpp"
#include "metrology/signal/filters.hpp"

namespace panelqc {
namespace {

constexpr Chessboard grid_layout{Colour::grey(1), 15, 10, 4};
constexpr double most_blur = 0.55;
constexpr double most_misfit = 0.25;  // In the panel's pixels.

// A polynomial of the fifth degree takes up what the outline misses, and the lens's distortion.
constexpr int lens_term_count = 21;
using LensTerms = cv::Matx<double, 1, lens_term_count>;

LensTerms lens_terms(cv::Point2d rough, cv::Size picture) {
  const double x = 2 * rough.x / picture.width - 1;
  const double y = 2 * rough.y / picture.height - 1;
  LensTerms terms{1};
  for (int degree = 1, at = 1; at < lens_term_count; ++degree, ++at) {
    for (const int last = at + degree; at < last; ++at) {
      terms(at) = x * terms(at - degree);
    }
    terms(at) = y * terms(at - degree - 1);
  }
  return terms;
}

StationFault out_of_the_picture() {
  return StationFault{
      coded("panel_not_in_picture", "the camera does not see the panel. It must see all of it, with a dark margin.")};
}

// A bright line beside a whole column of dots would pull them all aside. Unlike a dot, it crosses the window's border.
cv::Mat without_lines(const cv::Mat& window) {
  const cv::Mat rest = window - cv::repeat((window.row(0) + window.row(window.rows - 1)) / 2, window.rows, 1);
  return rest - cv::repeat((rest.col(0) + rest.col(rest.cols - 1)) / 2, 1, rest.cols);
}

}  // namespace

Pattern dot_grid() { return {"dot grid", Colour::grey(0), {}, grid_layout}; }

std::optional<PanelView::GridDot> PanelView::dot_near(const cv::Mat& grid, cv::Point guess, double least_light) const {
  const auto around = [&](cv::Point middle, double panel_pixels) {
    const int reach = cvRound(panel_pixels * magnification_);
    return cv::Rect{middle.x - reach, middle.y - reach, 2 * reach + 1, 2 * reach + 1} & cv::Rect{{}, grid.size()};
  };
  const auto search =
      around(guess, 0.4 * std::min(pixels_.width / grid_layout.columns, pixels_.height / grid_layout.rows));
  if (search.empty()) {
    return std::nullopt;
  }
  cv::Mat means;
  const int size = std::max(cvRound(grid_layout.dot * magnification_), 1);
  cv::blur(grid(search), means, {size, size});
  double brightest = 0;
  cv::Point place;
  cv::minMaxLoc(means, nullptr, &brightest, nullptr, &place);
  const auto window = around(place + search.tl(), grid_layout.dot + 1);
  const auto moments = cv::moments(grid(window) - quantile_of(grid(window), 0.3));
  const auto own = cv::moments(without_lines(grid(window)));
  if (brightest <= least_light || moments.m00 <= 0 || own.m00 <= 0) {
    return std::nullopt;
  }
  return GridDot{.seen = cv::Point2d{window.tl()} + cv::Point2d{own.m10, own.m01} / own.m00,
                 .variance = (moments.mu20 + moments.mu02) / 2 / moments.m00};
}

std::vector<PanelView::GridDot> PanelView::find_dots(const cv::Mat& white, const cv::Mat& grid,
                                                     const Outline& outline) {
  const OutlineMapping mapping{outline};
  const double least_light = 0.15 * cv::mean(white(cv::boundingRect(outline.corners) & cv::Rect{{}, white.size()}))[0];
  std::vector<GridDot> dots;
  for (int row = 0; row < grid_layout.rows; ++row) {
    for (int column = row % 2; column < grid_layout.columns; column += 2) {
      const auto [left, top] = grid_layout.dot_at(column, row, pixels_);
      const cv::Point2d middle{(left + grid_layout.dot / 2.0) / pixels_.width,
                               (top + grid_layout.dot / 2.0) / pixels_.height};
      if (const auto dot = dot_near(grid, mapping.at(middle.x, middle.y), least_light)) {
        dots.push_back({middle, dot->seen, dot->variance});
      }
    }
  }
  return dots;
}

// The camera may stand any way up.
PanelView::PanelView(const cv::Mat& white, const cv::Mat& grid, Resolution pixels, Percent vignetting)
    : pixels_{pixels} {
  // The top of the light is cut off, or the lighter half of a faulty panel would pass for the whole.
  auto outline = find_outline(cv::min(white, 0.5 * quantile_of(white, 0.98)));
  const cv::Rect2f inside = cv::Rect{4, 4, white.cols - 8, white.rows - 8};
  if (!outline || !std::ranges::all_of(outline->corners, [&](cv::Point2f corner) { return inside.contains(corner); })) {
    throw out_of_the_picture();
  }
  magnification_ = std::sqrt(cv::contourArea(outline->corners) / pixels.width / pixels.height);
  if (magnification_ < fewest_pixels_per_pixel) {
    throw StationFault{coded("picture_too_coarse",
                             "the camera has {:.1f} pixels for each of the panel's, and dots need {:g}.",
                             magnification_, fewest_pixels_per_pixel)};
  }
  const auto is_whole = [&] { return std::ssize(dots_) >= grid_layout.squares() * 9 / 10; };
  for (int turns = 0; dots_ = find_dots(white, grid, *outline), !is_whole(); ++turns) {
    if (turns == 3) {
      throw StationFault{
          coded("grid_not_found",
                "the camera does not find the grid of dots. Check its focus, and that nothing is in the way.")};
    }
    for (auto* points : {&outline->corners, &outline->bows}) {
      std::rotate(points->begin(), points->begin() + 1, points->end());
    }
  }

  // A dot has a variance of its own, a little under that of an even square.
  std::vector<double> variances;
  std::ranges::transform(dots_, std::back_inserter(variances), &GridDot::variance);
  blur_ = std::sqrt(std::max(
      quantile(variances, 0.8) / magnification_ / magnification_ - grid_layout.dot * grid_layout.dot / 12.0, 0.0));
  if (blur_ > most_blur) {
    flaw_ = coded("out_of_focus",
                  "the picture is out of focus: it is blurred by {:.2f} of the panel's pixels, and {} is the most.",
                  blur_, most_blur);
  }
  map_pixels(*outline, grid.size(), vignetting);
}

// A defect beside a dot pulls its centre aside, so the worst is left out, a few times over.
void PanelView::map_pixels(const Outline& outline, cv::Size picture, Percent vignetting) {
  const OutlineMapping rough{{outline.corners}};
  const auto terms_at = [&](double across, double down) { return lens_terms(rough.at(across, down), picture); };
  cv::Matx<double, lens_term_count, 2> lens;
  const auto misfit = [&](const GridDot& dot) {
    const auto place = terms_at(dot.on_panel.x, dot.on_panel.y) * lens;
    return cv::norm(cv::Point2d{place(0), place(1)} - dot.seen) / magnification_;
  };
  for (int left_out = 0;; ++left_out, dots_.pop_back()) {
    cv::Mat1d terms;
    cv::Mat1d seen;
    for (const auto& dot : dots_) {
      terms.push_back(cv::Mat1d{terms_at(dot.on_panel.x, dot.on_panel.y)});
      seen.push_back(cv::Mat1d{cv::Matx12d{dot.seen.x, dot.seen.y}});
    }
    cv::solve(terms, seen, lens, cv::DECOMP_SVD);
    std::ranges::sort(dots_, {}, misfit);
    if (left_out == 8 || misfit(dots_.back()) < most_misfit / 4) {
      break;
    }
  }
  if (flaw_.empty() && misfit(dots_[dots_.size() * 9 / 10]) > most_misfit) {
    flaw_ = coded("grid_is_bent",
                  "the dots do not lie on a flat panel behind a plain lens. Check that the video is not scaled.");
  }

  // The light falls off by the law of cos^4, fitted to the stated loss.
  const double falloff = 1 / std::sqrt(1 - vignetting.value / 100) - 1;
  const cv::Point2d middle = cv::Point2d{cv::Point{picture}} / 2;
  places_.create(pixels_.height, pixels_.width, CV_32FC2);
  gains_.create(places_.size(), CV_32F);
  for (int y = 0; y < pixels_.height; ++y) {
    for (int x = 0; x < pixels_.width; ++x) {
      const auto fitted = terms_at((x + 0.5) / pixels_.width, (y + 0.5) / pixels_.height) * lens;
      const cv::Point2d place{fitted(0), fitted(1)};
      if (!cv::Rect2d{cv::Rect{1, 1, picture.width - 2, picture.height - 2}}.contains(place)) {
        throw out_of_the_picture();
      }
      const double root = 1 + falloff * (place - middle).dot(place - middle) / middle.dot(middle);
      places_.at<cv::Point2f>(y, x) = place;
      gains_.at<float>(y, x) = static_cast<float>(root * root);
    }
  }
}

cv::Mat PanelView::rectified(const cv::Mat& light) const {
  cv::Mat panel;
  cv::remap(smoothed(light, 0.42 * magnification_), panel, places_, {}, cv::INTER_LINEAR);
  return panel.mul(gains_);
}

cv::Mat PanelView::between_pixels(const cv::Mat& light) const {
  const cv::Size size{pixels_.width - 1, pixels_.height - 1};
  const cv::Mat corners = (places_({{0, 0}, size}) + places_({{1, 1}, size})) / 2;
  cv::Mat panel;
  cv::remap(smoothed(light, 0.42 * magnification_), panel, corners, {}, cv::INTER_LINEAR);
  return panel;
}

void PanelView::check_unmoved(const cv::Mat& grid) {
  std::vector<double> moves;
  for (const auto& before : dots_) {
    const auto now = dot_near(grid, before.seen, 0);
    moves.push_back(now ? cv::norm(now->seen - before.seen) / magnification_ : pixels_.width);
  }
  if (const double moved = quantile(moves, 0.8); moved > most_misfit && flaw_.empty()) {
    flaw_ = coded("picture_moved", "the panel or the camera moved by {:.1f} pixels between the pictures.", moved);
  }
}

}  // namespace panelqc

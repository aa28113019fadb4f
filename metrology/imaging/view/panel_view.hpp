#pragma once

#include <opencv2/core/mat.hpp>

#include "core/base/message.hpp"
#include "core/panel/video.hpp"
#include "core/record/frame.hpp"
#include "metrology/imaging/view/outline.hpp"

namespace panelqc {

// White dots on black. Turned by half a turn, it does not match itself.
[[nodiscard]] Pattern dot_grid();

// Where each of the panel's pixels is in a camera's picture, through its perspective and its lens's distortion.
class PanelView {
public:
  // The view is found from pictures of white and of the dot grid. `vignetting` is what the lens loses in the corners of
  // the picture. Throws StationFault if the panel is not there whole, or is too small in the picture.
  PanelView(const cv::Mat& white, const cv::Mat& grid, Resolution pixels, Percent vignetting);

  // One value for each of the panel's pixels. It first blurs their grid away, which would otherwise make moire.
  [[nodiscard]] cv::Mat rectified(const cv::Mat& light) const;
  // The same, but taken at the corners where four pixels meet.
  [[nodiscard]] cv::Mat between_pixels(const cv::Mat& light) const;
  // It is a flaw if the dots are no longer where they were.
  void check_unmoved(const cv::Mat& grid);
  // Why single pixels cannot be judged in this view. It is empty if they can.
  [[nodiscard]] const Message& flaw() const { return flaw_; }

  // The camera's pixels for each of the panel's.
  [[nodiscard]] double magnification() const { return magnification_; }
  // The deviation of the lens's spot, in the panel's pixels.
  [[nodiscard]] double blur() const { return blur_; }

private:
  struct GridDot {
    cv::Point2d on_panel;  // Its place, in fractions of the panel.
    cv::Point2d seen;
    double variance{};
  };

  [[nodiscard]] std::optional<GridDot> dot_near(const cv::Mat& grid, cv::Point guess, double least_light) const;
  [[nodiscard]] std::vector<GridDot> find_dots(const cv::Mat& white, const cv::Mat& grid, const Outline& outline);
  void map_pixels(const Outline& outline, cv::Size picture, Percent vignetting);

  Resolution pixels_;
  double magnification_{};
  double blur_{};
  Message flaw_;
  std::vector<GridDot> dots_;
  cv::Mat places_;
  cv::Mat gains_;
};

}  // namespace panelqc

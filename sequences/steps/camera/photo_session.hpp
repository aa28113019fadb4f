#pragma once

#include "instruments/roles/camera.hpp"
#include "metrology/imaging/view/dark_frames.hpp"
#include "metrology/imaging/view/panel_view.hpp"
#include "sequences/step/step.hpp"

namespace panelqc {

// The pattern behind the picture of that name.
[[nodiscard]] Pattern pattern_of_picture(const std::string& name, const PanelSpec& panel);

// A picture of the panel itself has a dark margin, and would hide that panel's defects on every other.
[[nodiscard]] bool is_even_enough(const cv::Mat& flat_field);

// The camera's pictures of one panel, as light. Each is named as in PanelPictures.
class Exposures {
public:
  // It first takes the dark frames, with the backlight off.
  explicit Exposures(Workbench& work);

  // Finds the exposure that fills the sensor's range, starting from the one that suited the last picture.
  [[nodiscard]] cv::Mat to_fill(const std::string& name);
  [[nodiscard]] cv::Mat at(Seconds exposure, const std::string& name);
  // It is empty on a bench that has no side light.
  [[nodiscard]] cv::Mat by_side_light();

  [[nodiscard]] Seconds last_exposure() const { return exposure_; }
  // It names the first picture that was clipped or too dark, and is empty if none was.
  [[nodiscard]] const Message& flaw() const { return flaw_; }

private:
  [[nodiscard]] Frame frame_at(Seconds exposure, const std::string& name);

  Workbench* work_;
  Camera* camera_;
  Seconds step_;
  Seconds exposure_;
  Frame by_side_light_;
  DarkFrames dark_;
  Message flaw_;
};

// Part of the panel stays dark, so that the camera cannot find its pixels. That is the panel's fault.
class PartlyDarkPanel : public StationFault {
public:
  using StationFault::StationFault;
};

// The same pictures with the lens's shading taken out, and with one value for each of the panel's pixels.
class PhotoSession {
public:
  // Finds the panel. Throws StationFault if it cannot.
  explicit PhotoSession(Workbench& work);

  [[nodiscard]] const cv::Mat& white() const { return white_; }
  [[nodiscard]] const cv::Mat& white_between_pixels() const { return white_between_pixels_; }
  [[nodiscard]] cv::Mat take(const std::string& name);
  [[nodiscard]] cv::Mat take_as_white(const std::string& name);
  [[nodiscard]] cv::Mat by_side_light();
  // Sees that nothing has moved and that the panel still has its power. Returns why the pictures cannot be trusted,
  // which is empty if they can.
  [[nodiscard]] Message finish();

  [[nodiscard]] const PanelView& view() const { return view_; }

private:
  [[nodiscard]] cv::Mat flattened(cv::Mat light) const;
  [[nodiscard]] PanelView find_panel();

  Workbench* work_;
  cv::Mat flat_field_;
  Exposures exposures_;
  Seconds exposure_of_white_{};
  cv::Mat white_;
  cv::Mat white_between_pixels_;
  PanelView view_;
};

}  // namespace panelqc

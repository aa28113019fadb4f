#include "sequences/steps/camera/photo_session.hpp"

#include <opencv2/core.hpp>

#include "formats/picture/codecs.hpp"
#include "metrology/imaging/common/images.hpp"
#include "metrology/imaging/gross_faults.hpp"

namespace panelqc {
namespace {

constexpr Seconds longest_exposure = 1s;

// Anything but whole pulses of the backlight would give a rolling shutter bands.
Seconds exposure_step(const Workbench& work) {
  const auto& rated = work.panel.backlight.pwm_frequency;
  return period_of(work.power.duty() < Percent{100} ? work.power.dimming().frequency
                                                    : rated.typ.value_or(rated.min.value_or(Hertz{1000})));
}

// The frame by side light is left empty on a bench that has none.
DarkFrames in_the_dark(Workbench& work, Frame& by_side_light) {
  work.optics.clear_the_glass();
  auto& camera = work.equipment.the<Camera>();
  std::optional<DarkFrames> dark;
  work.power.with_backlight_off(
      [&] {
        auto brief = camera.take("dark", 100us, work.stop);
        dark.emplace(std::move(brief), camera.take("dark", longest_exposure, work.stop));
        if (work.bench.pins.contains(signals::side_light)) {
          work.power.raise_aside(signals::side_light, work.stop);
          work.wait(200ms);
          by_side_light = camera.take(signals::side_light, longest_exposure / 4, work.stop);
          work.power.lower_aside(signals::side_light);
        }
      },
      work.stop);
  work.optics.settle_again();
  return std::move(dark).value();
}

// The result is 1 where the lens passes most. It is empty for a camera that has none.
cv::Mat read_flat_field(const Bench& bench) {
  const auto& file = bench.find(Role::camera)->flat_field;
  if (file.empty()) {
    return {};
  }
  auto flat = read_grey_image(file);
  const bool is_linear = flat.depth() != CV_8U;
  flat.convertTo(flat, CV_32F);
  flat /= std::max(quantile_of(flat, 0.99), 1e-9);
  if (!is_linear || !is_even_enough(flat)) {
    throw StationFault{coded("not_a_flat_field",
                             "{} is no picture of an even light. Take one with `panelqc flat-field`.", file.string())};
  }
  return cv::max(flat, 0.05);
}

}  // namespace

bool is_even_enough(const cv::Mat& flat_field) {
  return quantile_of(flat_field, 0.002) > 0.2 * quantile_of(flat_field, 0.99);
}

Pattern pattern_of_picture(const std::string& name, const PanelSpec& panel) {
  const auto colours = Pattern::colours();
  const auto found = std::ranges::find(colours, name == "leakage" ? "black" : name, &Pattern::name);
  if (found != colours.end()) {
    return *found;
  }
  return name == "grid" ? dot_grid() : Pattern::grey(panel.method.crosstalk.level, panel.max_level());
}

Exposures::Exposures(Workbench& work)
    : work_{&work},
      camera_{&work.equipment.the<Camera>()},
      step_{exposure_step(work)},
      exposure_{step_ * std::ceil(20ms / step_)},
      dark_{in_the_dark(work, by_side_light_)} {}

Frame Exposures::frame_at(Seconds exposure, const std::string& name) {
  work_->optics.show(pattern_of_picture(name, work_->panel));
  return camera_->take(name, exposure, work_->stop);
}

cv::Mat Exposures::at(Seconds exposure, const std::string& name) { return dark_.light_in(frame_at(exposure, name)); }

cv::Mat Exposures::by_side_light() {
  return by_side_light_.counts.empty() ? cv::Mat{} : dark_.light_in(std::exchange(by_side_light_, {}));
}

cv::Mat Exposures::to_fill(const std::string& name) {
  constexpr double aim = 0.75;
  constexpr double clipped = 0.98;
  constexpr double too_dark = 0.1;
  Seconds last{};  // A folder has what it has, whatever is asked for.
  for (int tries = 1;; ++tries) {
    const auto frame = frame_at(exposure_, name);
    const double peak = peak_of(frame);
    const auto better =
        step_ * std::clamp(std::floor(exposure_ / step_ * (peak < clipped ? aim / std::max(peak, 1e-3) : 0.3)), 1.0,
                           std::max(std::floor(longest_exposure / step_), 1.0));
    if (std::exchange(last, frame.exposure) != frame.exposure && tries < 8 && !between(0.5, 0.92).holds(peak) &&
        std::exchange(exposure_, better) != better) {
      continue;
    }
    if (flaw_.empty() && peak >= clipped) {
      flaw_ = coded("picture_clipped", "the picture of {} is clipped, even at the shortest exposure. Close the iris.",
                    name);
    }
    if (flaw_.empty() && peak < too_dark && name != "leakage") {
      flaw_ = coded("picture_too_dark", "the picture of {} is too dark, even at the longest exposure. Open the iris.",
                    name);
    }
    return dark_.light_in(frame);
  }
}

PhotoSession::PhotoSession(Workbench& work)
    : work_{&work}, flat_field_{read_flat_field(work.bench)}, exposures_{work}, view_{find_panel()} {
  white_between_pixels_ = view_.between_pixels(white_);
  white_ = view_.rectified(white_);
}

// If white cannot be exposed, nothing that the other pictures show can be laid at the panel's door.
PanelView PhotoSession::find_panel() {
  white_ = flattened(exposures_.to_fill("white"));
  if (!exposures_.flaw().empty()) {
    throw StationFault{exposures_.flaw()};
  }
  exposure_of_white_ = exposures_.last_exposure();
  const auto grid = flattened(exposures_.at(exposure_of_white_, "grid"));
  try {
    return {white_, grid, work_->panel.pixels,
            flat_field_.empty() ? work_->bench.find(Role::camera)->vignetting : Percent{}};
  } catch (const StationFault&) {
    if (has_part_that_stays_dark(white_, flattened(exposures_.to_fill("leakage")))) {
      throw PartlyDarkPanel{coded("part_stays_dark", "part of the panel stays dark on white")};
    }
    throw;
  }
}

cv::Mat PhotoSession::flattened(cv::Mat light) const {
  if (flat_field_.empty()) {
    return light;
  }
  if (flat_field_.size() != light.size()) {
    throw StationFault{
        coded("flat_field_of_another_size", "the flat field is of another size than the camera's pictures.")};
  }
  cv::divide(light, flat_field_, light);
  return light;
}

cv::Mat PhotoSession::take(const std::string& name) { return view_.rectified(flattened(exposures_.to_fill(name))); }

cv::Mat PhotoSession::take_as_white(const std::string& name) {
  return view_.rectified(flattened(exposures_.at(exposure_of_white_, name)));
}

cv::Mat PhotoSession::by_side_light() {
  const auto light = exposures_.by_side_light();
  return light.empty() ? light : view_.rectified(flattened(light));
}

Message PhotoSession::finish() {
  view_.check_unmoved(flattened(exposures_.at(exposure_of_white_, "grid")));
  work_->power.verify(work_->stop);
  return exposures_.flaw().empty() ? view_.flaw() : exposures_.flaw();
}

}  // namespace panelqc

#pragma once

#include "core/base/message.hpp"
#include "metrology/imaging/survey.hpp"

namespace panelqc {

// Finds what is wrong with much of the panel: stripes, a part that is far darker or lighter, or a missing colour. No
// blur, noise or exposure can feign any of these, so they hold in a flawed picture too.
// Where every other row is dead, the dots that place the pixels lie half a row off, and the stripes show only between
// the pixels.
[[nodiscard]] std::vector<Message> find_gross_faults(const PanelPictures& pictures,
                                                     const cv::Mat& white_between_pixels);

// Whether part of the panel stays dark on white. The light that leaks on black shows where the panel is, and whatever
// stood in front of it would hide that too. Both pictures are as the camera took them.
[[nodiscard]] bool has_part_that_stays_dark(const cv::Mat& white, const cv::Mat& leakage);

// Whether the noise in a colour could hide a dead sub-pixel.
[[nodiscard]] bool is_too_noisy(const PanelPictures& pictures);

}  // namespace panelqc

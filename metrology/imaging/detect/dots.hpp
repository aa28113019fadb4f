#pragma once

#include <array>

#include <opencv2/core/mat.hpp>

#include "metrology/imaging/common/blemish.hpp"
#include "metrology/imaging/detect/plain.hpp"

namespace panelqc {

// Red, green and blue.
using PlainColours = std::array<Plain, 3>;

// How far the noise alone takes a plain pattern's contrast.
[[nodiscard]] double reach_of_noise(const cv::Mat& contrast);

// Sub-pixels that are dark on their own colour, and what dims all three colours alike: dust if it shines in the picture
// by side light, and otherwise a spot. That picture may be empty.
[[nodiscard]] std::vector<Blemish> find_dark_dots(const PlainColours& primaries, const cv::Mat& by_side_light);
// Sub-pixels that shine on black. Each has the colour on which it adds nothing.
[[nodiscard]] std::vector<Blemish> find_bright_dots(const Plain& black, const PlainColours& primaries);

}  // namespace panelqc

#include "instruments/drivers/generator/fixed_mode.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace panelqc {

FixedModeGenerator::FixedModeGenerator(const DriverContext& context) : link_{context.make_link()} {
  link_.set_handshake([this](const std::stop_token& stop) {
    has_picture_ = false;
    return set_up(stop);
  });
}

std::string FixedModeGenerator::open(const std::stop_token& stop) {
  const auto [resolution, frame_rate] = mode(stop);
  return fmt::format("{}, {}{}", link_.identity(), to_string(resolution),
                     frame_rate > Hertz{} ? " at " + to_string(frame_rate) : "");
}

void FixedModeGenerator::set_timing(const VideoTiming& timing, const std::stop_token& stop) {
  timing_ = timing;
  require_mode(stop);
}

void FixedModeGenerator::draw(const Pattern& pattern, const std::stop_token& stop) {
  if (!has_picture_) {
    require_mode(stop);
  }
  has_picture_ = false;
  paint(pattern, timing_.resolution(), stop);
  has_picture_ = true;
}

void FixedModeGenerator::verify(const std::stop_token& stop) {
  require_mode(stop);
  if (!has_picture_) {
    link_.fail(coded("picture_may_be_lost", "it was out of reach for a time, so it may have lost its picture."));
  }
}

FixedModeGenerator::Mode FixedModeGenerator::mode_in(std::optional<Values> found, std::string_view reply) {
  constexpr double most_pixels = 65536;
  auto values = std::move(found).value_or(Values{});
  if (std::min(values["width"], values["height"]) < 1 || std::max(values["width"], values["height"]) > most_pixels) {
    link_.reject(reply, "a video mode");
  }
  return {{static_cast<int>(values["width"]), static_cast<int>(values["height"])}, Hertz{values["frequency"]}};
}

void FixedModeGenerator::require_mode(const std::stop_token& stop) {
  constexpr double rate_tolerance = 0.02;  // Some give whole hertz.
  const auto [resolution, frame_rate] = mode(stop);
  if (resolution != timing_.resolution() ||
      (frame_rate > Hertz{} && std::abs(frame_rate / timing_.frame_rate() - 1) > rate_tolerance)) {
    link_.fail(coded(
        "wrong_video_mode", "it shows {} at {}, but the panel needs {} at {:.2f} Hz. Put it into that mode.",
        to_string(resolution), to_string(frame_rate), to_string(timing_.resolution()), timing_.frame_rate().value));
  }
}

}  // namespace panelqc

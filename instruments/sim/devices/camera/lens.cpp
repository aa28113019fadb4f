#include "instruments/sim/devices/camera/lens.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace panelqc::sim {
namespace {

constexpr double usual_magnification = 2.6;
constexpr int steps_in_a_pixel = 12;

// The light at `away` from the middle of a blurred bar, whose own mean over `period` is 1.
float through_blur(double away, double bar, double period, double blur) {
  const auto edge = [&](double at) { return std::erf(at / blur / std::numbers::sqrt2) / 2; };
  return static_cast<float>((edge(away + bar / 2) - edge(away - bar / 2)) * period / bar);
}

}  // namespace

Resolution Lens::sensor_for(Resolution panel) {
  return {panel.width * 57 / 20, std::max(panel.height * 57 / 20, panel.width * 19 / 10)};
}

Lens::Lens(Fixture& fixture)
    : panel_{fixture.model().pixels},
      blur_{fixture.model().camera.blur / usual_magnification / fixture.model().camera.zoom},
      reach_{static_cast<int>(std::ceil(3.5 * blur_))} {
  const auto askew = [&](double most) { return most * std::tanh(fixture.noise()); };
  const double magnification = usual_magnification * fixture.model().camera.zoom * (1 + askew(0.02));
  const double roll = askew(0.02);
  const double pitch = askew(0.025);
  const double yaw = askew(0.025);
  const double barrel = 0.02 + askew(0.01);
  const double right = askew(0.008);
  const auto [width, height] = sensor_for(panel_);
  const double radius = std::hypot(width, height) / 2;
  rays_.reserve(static_cast<std::size_t>(width) * height);
  for (int row = 0; row < height; ++row) {
    for (int column = 0; column < width; ++column) {
      const double x = (column + 0.5 - width / 2.0) / radius;
      const double y = (row + 0.5 - height / 2.0) / radius;
      const double squared = x * x + y * y;
      const double stretch =
          (1 + barrel * squared + 0.003 * squared * squared) / (1 + yaw * x + pitch * y) * radius / magnification;
      const bool is_in_shadow = std::hypot(x + 0.2, y - 0.1) < 0.06;
      const double shadow = is_in_shadow ? fixture.model().camera.lens_dust : 0;
      rays_.push_back({static_cast<float>((x + right - roll * y) * stretch + panel_.width / 2.0),
                       static_cast<float>((y + roll * x) * stretch + panel_.height / 2.0),
                       static_cast<float>((1 - 0.33 * squared + 0.08 * squared * squared) * (1 - shadow))});
    }
  }
}

std::vector<float> Lens::diffused(const std::vector<float>& sub_pixels) const {
  const double mean = std::reduce(sub_pixels.begin(), sub_pixels.end(), 0.0) / panel_.width / panel_.height;
  std::vector<float> image(rays_.size());
  std::ranges::transform(rays_, image.begin(),
                         [&](const Ray& ray) { return static_cast<float>(0.3 * mean * ray.gain); });
  return image;
}

// Each stripe is lit over four fifths of its width. The rows get a margin of `reach_` pixels.
std::vector<float> Lens::blurred_along_rows(const std::vector<float>& sub_pixels) const {
  std::vector<float> stripe((2 * reach_ + 1) * steps_in_a_pixel - steps_in_a_pixel * 2 / 3 + 1);
  for (std::size_t step = 0; step < stripe.size(); ++step) {
    stripe[step] = through_blur(static_cast<double>(step) / steps_in_a_pixel - reach_ - 1.0 / 6, 0.8 / 3, 1, blur_);
  }
  const std::size_t length = (panel_.width + 2 * reach_) * steps_in_a_pixel + 1;
  std::vector<float> rows(length * panel_.height);
  const std::size_t across = std::size_t{3} * panel_.width;
  for (std::size_t at = 0; at < sub_pixels.size(); ++at) {
    auto* const first = &rows[at / across * length + at % across * steps_in_a_pixel / 3];
    std::transform(stripe.begin(), stripe.end(), first, first,
                   [light = sub_pixels[at]](float share, float sum) { return sum + share * light; });
  }
  return rows;
}

std::vector<float> Lens::image_of(const std::vector<float>& sub_pixels, float shift) const {
  constexpr int fine = 128;
  const auto rows = blurred_along_rows(sub_pixels);
  const auto length = rows.size() / panel_.height;
  std::vector<float> row_share(static_cast<std::size_t>(reach_ + 1) * fine);
  for (std::size_t step = 0; step < row_share.size(); ++step) {
    row_share[step] = through_blur((static_cast<double>(step) + 0.5) / fine, 0.85, 1, blur_);
  }

  std::vector<float> image(rays_.size());
  std::ranges::transform(rays_, image.begin(), [&](const Ray& ray) {
    const float along = (ray.x + shift + static_cast<float>(reach_)) * steps_in_a_pixel;
    if (along < 0 || along >= static_cast<float>(length - 1)) {
      return 0.0F;
    }
    const auto step = static_cast<std::size_t>(along);
    const float past = along - static_cast<float>(step);
    const int nearest = static_cast<int>(ray.y + 1000) - 1000;
    float sum = 0;
    for (int row = std::max(nearest - reach_, 0); row <= std::min(nearest + reach_, panel_.height - 1); ++row) {
      const auto* const light = &rows[row * length + step];
      sum += row_share[static_cast<std::size_t>(std::abs(ray.y - 0.5F - static_cast<float>(row)) * fine)] *
             (light[0] + past * (light[1] - light[0]));
    }
    return sum * ray.gain;
  });
  return image;
}

}  // namespace panelqc::sim

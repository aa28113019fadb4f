// Each picture is drawn here, with no simulator, so what it holds is known exactly.

#include <opencv2/imgproc.hpp>

#include "metrology/imaging/common/images.hpp"
#include "metrology/imaging/detect/lines.hpp"
#include "metrology/imaging/detect/mura.hpp"
#include "metrology/imaging/detect/shading.hpp"
#include "metrology/imaging/detect/specks.hpp"
#include "metrology/imaging/photograph.hpp"
#include "metrology/imaging/view/outline.hpp"
#include "tests/support/checks.hpp"

namespace panelqc::test {
namespace {

cv::Mat1f noisy_field(float level, float deviation) {
  cv::Mat1f image(300, 400);
  cv::RNG{1}.fill(image, cv::RNG::NORMAL, level, deviation);
  return image;
}

}  // namespace

TEST_CASE("the SEMU index follows SEMI D31") {
  // The standard's least visible contrast is 1.97 / S^0.33 + 0.72 percent, for an area S in square millimetres.
  CHECK(semu(Percent{2.69}, 1) == about(1, 1e-6));
  CHECK(semu(Percent{3}, 100) == about(3 / (1.97 / std::pow(100, 0.33) + 0.72), 1e-6));
}

TEST_CASE("a few outliers do not raise the noise of an image") {
  auto image = noisy_field(0, 2);
  image.row(7) = 1000;
  CHECK(noise_of(image) == about(2, 0.05));
}

TEST_CASE("a smooth shading is taken away, and a patch stays") {
  cv::Mat1f light(300, 400);
  light.forEach([](float& value, const int* at) {
    value = static_cast<float>(100 * std::exp(-std::pow((at[1] - 200) / 400.0, 2)));
  });
  cv::Mat patch = light({190, 140, 20, 20});
  patch *= 0.95;
  const cv::Mat1f percent = without_shading(light, 2);
  // The percentages are logarithmic, and the logarithm of this shading is a parabola.
  CHECK(percent(150, 200) == about(100 * std::log(0.95), 0.01));
  CHECK(std::abs(percent(50, 30)) < 0.1);
}

TEST_CASE("a dark column is one line at its place, and noise alone is none") {
  auto light = noisy_field(100, 1);
  std::vector<Blemish> lines;
  const cv::Mat1f full(light.size(), 100);
  find_lines({"white", light}, full, 0.03, 50, lines);
  CHECK(lines.empty());

  light.col(123) -= 20;
  find_lines({"white", light}, full, 0.03, 50, lines);
  REQUIRE(lines.size() == 1);
  CHECK_FALSE(lines[0].is_across);
  CHECK(lines[0].x == about(123, 0.005));
  CHECK(lines[0].length == about(300, 0.1));
}

TEST_CASE("a speck that is weaker than a moire is found, and the moire alone gives none") {
  auto light = noisy_field(100, 0.5);
  light.forEach(
      [](float& value, const int* at) { value += static_cast<float>(4 * std::sin(1.3 * at[1] + 0.2 * at[0])); });
  CHECK(find_specks({"white", light}, {}).empty());
  light(120, 250) *= 2.0F / 3;
  const auto found = find_specks({"white", light}, {});
  REQUIRE(found.size() == 1);
  CHECK(found[0].kind == BlemishKind::dark_dot);
  CHECK(std::hypot(found[0].x - 250, found[0].y - 120) < 1);
}

TEST_CASE("a patch on the edge is a mura, and a rim as dark that runs all along the edge is none") {
  const auto with_edge = [](double width) {
    auto light = noisy_field(100, 0.2F);
    light.forEach([&](float& value, const int* at) {
      value *= static_cast<float>(1 - 0.08 * std::exp(-std::pow((at[1] - 170) / width, 2) - std::pow(at[0] / 28.0, 2)));
    });
    return find_mura(light, Millimetres{0.75});
  };
  CHECK(with_edge(1e6).empty());
  const auto found = with_edge(25);
  REQUIRE(found.size() == 1);
  CHECK(found[0].is_sure);
  CHECK(std::abs(found[0].x - 170) < 5);
}

TEST_CASE("a dark patch is one mura, as wide as at half of its depth") {
  constexpr double deviation = 10;
  auto image = noisy_field(100, 0.2F);
  const Millimetres pixel{0.5};
  CHECK(find_mura(image, pixel).empty());

  image.forEach([](float& value, const int* at) {
    value -= static_cast<float>(6 * std::exp(-std::pow(std::hypot(at[1] - 250, at[0] - 120) / deviation, 2) / 2));
  });
  const auto found = find_mura(image, pixel);
  REQUIRE(found.size() == 1);
  CHECK(found[0].colour == "dark");
  CHECK(std::hypot(found[0].x - 250, found[0].y - 120) < 2);
  // A Gaussian is 2.355 deviations wide at half of its peak.
  CHECK(found[0].width == about(2.355 * deviation, 0.15));
}

// A panel of that colour in a dim room, with a rim that is 12 % darker, and with noise.
cv::Mat photograph_of(const cv::Scalar& colour, double blur = 0.8) {
  cv::Mat3f picture(600, 900, cv::Vec3f{25, 20, 22});
  picture({0, 500, 900, 100}).setTo(cv::Scalar{120, 150, 160});
  picture({100, 60, 700, 400}).setTo(colour * 0.88);
  picture({106, 66, 688, 388}).setTo(colour);
  picture({400, 200, 5, 5}).setTo(colour * 0.2);
  cv::Mat3f noise(picture.size());
  cv::RNG{1}.fill(noise, cv::RNG::NORMAL, cv::Scalar::all(0), cv::Scalar::all(1));
  cv::Mat photograph;
  cv::Mat{smoothed(picture, blur) + noise}.convertTo(photograph, CV_8U);
  return photograph;
}

long sure_in(const PhotographFindings& findings) {
  return std::ranges::count(findings.blemishes, true, &Blemish::is_sure);
}

TEST_CASE("a panel of any colour is found, with its margin or cropped to it, and its rim is no line") {
  for (const cv::Scalar& colour : {cv::Scalar{200, 10, 0}, {0, 0, 200}, {10, 200, 10}, {200, 200, 200}}) {
    for (const bool is_cropped : {false, true}) {
      const auto whole = photograph_of(colour);
      const auto findings = inspect_photograph(is_cropped ? whole({102, 62, 696, 396}) : whole, Millimetres{300});
      CHECK(findings.panel_found);
      CHECK(findings.is_cropped == is_cropped);
      REQUIRE(sure_in(findings) == 1);
      CHECK(std::ranges::find(findings.blemishes, true, &Blemish::is_sure)->kind == BlemishKind::dark_dot);
    }
  }
}

TEST_CASE("a picture that is clipped, blurred or blank says so, and has no sure finding") {
  for (const auto& [picture, flaw] : {std::pair{photograph_of({300, 0, 0}), PictureFlaw::clipped},
                                      {photograph_of(cv::Scalar::all(200), 4), PictureFlaw::blurred},
                                      {photograph_of(cv::Scalar::all(200)) / 20, PictureFlaw::blank},
                                      {cv::Mat1b(400, 600, 128), PictureFlaw::blank}}) {
    const auto findings = inspect_photograph(picture, Millimetres{300});
    CHECK(findings.flaws == std::vector{flaw});
    CHECK(sure_in(findings) == 0);
  }
}

TEST_CASE("a picture of any shape is searched or refused, and nothing is thrown") {
  for (const cv::Size size : {cv::Size{1, 1}, {49, 49}, {60, 60}, {3000, 2}, {3000, 120}, {110, 2500}}) {
    INFO(size.width, " x ", size.height);
    cv::Mat1b picture(size);
    cv::RNG{1}.fill(picture, cv::RNG::NORMAL, 128, 2);
    CHECK(sure_in(inspect_photograph(picture, Millimetres{300})) == 0);
  }
}

TEST_CASE("a slanted panel is found by its corners, and a dot on it where it was drawn") {
  const std::vector<cv::Point> corners{{50, 40}, {350, 55}, {340, 260}, {60, 245}};
  cv::Mat1f panel(300, 400, 10.0F);
  cv::fillConvexPoly(panel, corners, 180);
  cv::circle(panel, {200, 150}, 2, 40, cv::FILLED);
  const cv::Mat image = panel + noisy_field(0, 1);

  const auto outline = find_outline(image).value_or(Outline{});
  for (std::size_t i = 0; i < corners.size(); ++i) {
    CHECK(cv::norm(outline.corners.at(i) - cv::Point2f{corners[i]}) < 2);
  }
  cv::Mat photograph;
  image.convertTo(photograph, CV_8U);
  const auto findings = inspect_photograph(photograph, Millimetres{300});
  CHECK(findings.panel_found);
  REQUIRE(findings.blemishes.size() == 1);
  CHECK(findings.blemishes[0].kind == BlemishKind::dark_dot);
  CHECK(std::hypot(findings.blemishes[0].x - 200, findings.blemishes[0].y - 150) < 1);
}

}  // namespace panelqc::test

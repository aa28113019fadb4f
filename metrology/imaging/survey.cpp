#include "metrology/imaging/survey.hpp"

#include <opencv2/imgproc.hpp>

#include "metrology/imaging/common/images.hpp"
#include "metrology/imaging/detect/dots.hpp"
#include "metrology/imaging/detect/lines.hpp"
#include "metrology/imaging/detect/mura.hpp"
#include "metrology/imaging/detect/specks.hpp"

namespace panelqc {
namespace {

// The pictures of a survey, and what has been found in them. That is taken out of each, lest it be found again as
// something else.
class Survey {
public:
  Survey(const PanelPictures& pictures, const Viewing& viewing) : viewing_{viewing} {
    for (const auto& [name, light] : pictures) {
      if (name == "side_light") {
        by_side_light_ = light;
      } else {
        plains_.try_emplace(name, name, light);
      }
    }
  }

  void seek_lines() {
    if (has("black")) {
      find_lines(plains_.at("black"), plains_.at("white").background, 0.005, viewing_.shortest_line, found_);
    }
    // One colour's stripes leave more moire.
    for (const auto& [name, least] : {std::pair{"red", 0.15},
                                      {"green", 0.15},
                                      {"blue", 0.15},
                                      {"white", 0.05},
                                      {"grey", 0.05},
                                      {one_pattern, 0.05}}) {
      if (has(name)) {
        find_lines(plains_.at(name), plains_.at(name).background, std::max(least, 2 * viewing_.banding.value / 100),
                   viewing_.shortest_line, found_);
      }
    }
    for (auto& [name, plain] : plains_) {
      for (const auto& line : found_) {
        take_out(line, plain.excess);
      }
    }
  }

  void seek_specks() {
    const auto size = plains_.begin()->second.excess.size();
    auto specks = has(one_pattern) ? find_specks(plains_.at(one_pattern), viewing_.banding) : specks_by_colour();
    std::erase_if(specks, [&](const Blemish& speck) {
      return (!speck.is_sure || has(one_pattern)) && std::ranges::any_of(found_, [&](const Blemish& line) {
               return band_of(line, size).contains(cv::Point2d{speck.x, speck.y});
             });
    });
    for (const auto& speck : specks) {
      const int reach = cvCeil(speck.width) + 3;
      const cv::Rect around{cvRound(speck.x) - reach, cvRound(speck.y) - reach, 2 * reach + 1, 2 * reach + 1};
      for (auto& [name, plain] : plains_) {
        plain.excess(around & cv::Rect{{}, size}).setTo(0);
      }
      found_.push_back(speck);
    }
  }

  void seek_patches() {
    for (auto& [name, plain] : plains_) {
      for (const auto& line : found_) {
        if (line.kind == BlemishKind::line) {
          bridge_over(line, plain);
        }
      }
    }
    std::vector<Blemish> patches;
    for (const auto* name : {"grey", "white", one_pattern}) {
      if (has(name)) {
        add_mura(plains_.at(name), patches);
      }
    }
    if (has("leakage")) {
      add_leaks(patches);
    }
    std::ranges::move(patches, std::back_inserter(found_));
  }

  [[nodiscard]] const std::vector<Blemish>& found() const { return found_; }

private:
  [[nodiscard]] bool has(const std::string& name) const { return plains_.contains(name); }

  [[nodiscard]] std::vector<Blemish> specks_by_colour() const {
    const PlainColours primaries{plains_.at("red"), plains_.at("green"), plains_.at("blue")};
    auto specks = find_bright_dots(plains_.at("black"), primaries);
    std::ranges::move(find_dark_dots(primaries, by_side_light_), std::back_inserter(specks));
    return specks;
  }

  // A patch that an earlier picture has shown is kept once, as the surer of the two.
  void add_mura(const Plain& plain, std::vector<Blemish>& patches) const {
    const auto earlier = std::ssize(patches);
    for (auto mura : find_mura(plain.light(), viewing_.pixel, viewing_.banding)) {
      mura.seen_on = plain.name;
      const auto same = std::find_if(patches.begin(), patches.begin() + earlier, [&](const Blemish& other) {
        return std::hypot(other.x - mura.x, other.y - mura.y) < (other.length + mura.length) / 2;
      });
      if (same == patches.begin() + earlier) {
        patches.push_back(mura);
      } else if (mura.is_sure && !same->is_sure) {
        *same = mura;
      }
    }
  }

  void add_leaks(std::vector<Blemish>& patches) const {
    for (auto leak : find_leaks(plains_.at("leakage").light(), plains_.at("white").background, viewing_.pixel)) {
      leak.seen_on = "leakage";
      // A leak also shows faintly on grey, where it must not count again.
      std::erase_if(patches, [&](const Blemish& mura) {
        return !mura.is_sure && std::hypot(leak.x - mura.x, leak.y - mura.y) < leak.width / 2;
      });
      patches.push_back(leak);
    }
  }

  Viewing viewing_;
  std::map<std::string, Plain> plains_;
  cv::Mat by_side_light_;
  std::vector<Blemish> found_;
};

}  // namespace

std::vector<Blemish> survey(const PanelPictures& pictures, const Viewing& viewing) {
  Survey survey{pictures, viewing};
  survey.seek_lines();
  survey.seek_specks();
  survey.seek_patches();
  return survey.found();
}

cv::Mat crop_of(const Blemish& blemish, const PanelPictures& pictures) {
  constexpr int side = 240;
  const auto& picture = pictures.at(blemish.seen_on);
  const int size = std::clamp(cvRound(4 * blemish.width), 24, std::min(picture.cols, picture.rows));
  const cv::Point corner{std::clamp(cvRound(blemish.x) - size / 2, 0, picture.cols - size),
                         std::clamp(cvRound(blemish.y) - size / 2, 0, picture.rows - size)};
  cv::Mat crop;
  cv::resize(picture({corner, cv::Size{size, size}}), crop, {side, side}, 0, 0,
             size < side ? cv::INTER_NEAREST : cv::INTER_AREA);
  cv::normalize(crop, crop, 20, 235, cv::NORM_MINMAX, CV_8U);
  cv::cvtColor(crop, crop, cv::COLOR_GRAY2BGR);
  const cv::Point2d middle = (cv::Point2d{blemish.x + 0.5, blemish.y + 0.5} - cv::Point2d{corner}) * side / size;
  for (const cv::Point2d way : {cv::Point2d{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}) {
    cv::line(crop, middle + 35 * way, middle + 55 * way, {0, 0, 230}, 2, cv::LINE_AA);
  }
  return crop;
}

cv::Mat shading_picture(const cv::Mat& white) {
  const cv::Mat small = shrunk_to(white, 640);
  cv::Mat shades;
  small.convertTo(shades, CV_8U, 2 * 255 / quantile_of(small, 0.999), -255);
  cv::applyColorMap(shades, shades, cv::COLORMAP_VIRIDIS);
  return shades;
}

}  // namespace panelqc

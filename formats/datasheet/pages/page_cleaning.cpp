#include "formats/datasheet/pages/page_cleaning.hpp"

#include <algorithm>

#include <opencv2/imgproc.hpp>

namespace panelqc {
namespace {

constexpr int lightest_ink = 170;  // A watermark is lighter.
constexpr int line_pitch = 72;

cv::Mat turned_by(const cv::Mat& picture, double degrees) {
  cv::Mat turned;
  const cv::Point2f centre{static_cast<float>(picture.cols) / 2, static_cast<float>(picture.rows) / 2};
  cv::warpAffine(picture, turned, cv::getRotationMatrix2D(centre, degrees, 1), picture.size(), cv::INTER_LINEAR,
                 cv::BORDER_REPLICATE);
  return turned;
}

// A scan is straight when the ink of its rows differs most from row to row.
double skew_of(const cv::Mat& grey) {
  cv::Mat small;
  cv::resize(grey, small, {}, 0.25, 0.25, cv::INTER_AREA);
  std::pair<double, double> sharpest;
  for (int tenths = -25; tenths <= 25; ++tenths) {
    cv::Mat rows;
    cv::reduce(turned_by(small, tenths / 10.0), rows, 1, cv::REDUCE_SUM, CV_32F);
    sharpest =
        std::max(sharpest, {cv::norm(rows.rowRange(1, rows.rows), rows.rowRange(0, rows.rows - 1)), tenths / 10.0});
  }
  return sharpest.second;
}

// A table's headings are often on grey, or in white on a dark ground.
cv::Mat without_shading(const cv::Mat& grey) {
  cv::Mat ground;
  cv::medianBlur(grey, ground, 45);
  cv::Mat print;
  cv::divide(grey, ground, print, 255);
  cv::Mat reversed;
  cv::divide(255 - grey, 255 - ground, reversed, 255);
  cv::Mat is_dark_cell;
  cv::morphologyEx(ground < 100, is_dark_cell, cv::MORPH_OPEN, cv::getStructuringElement(cv::MORPH_RECT, {120, 30}));
  reversed.copyTo(print, is_dark_cell);
  return print;
}

// Tesseract reads a table's rules as letters, and drops the digits that touch them.
void remove_rules(cv::Mat& print) {
  constexpr int lightest_rule = 205;
  const cv::Mat ink = print < lightest_rule;
  for (const cv::Size rule : {cv::Size{90, 1}, cv::Size{1, 56}}) {
    cv::Mat rules;
    cv::morphologyEx(ink, rules, cv::MORPH_OPEN, cv::getStructuringElement(cv::MORPH_RECT, rule));
    cv::dilate(rules, rules, cv::getStructuringElement(cv::MORPH_RECT, {5, 5}));
    print.setTo(255, rules);
  }
  print.setTo(255, print > lightest_rule);
}

std::vector<cv::Rect> blots_in(const cv::Mat& ink) {
  cv::Mat labels;
  cv::Mat stats;
  cv::Mat centres;
  std::vector<cv::Rect> boxes;
  for (int label = cv::connectedComponentsWithStats(ink, labels, stats, centres) - 1; label > 0; --label) {
    boxes.emplace_back(stats.at<int>(label, cv::CC_STAT_LEFT), stats.at<int>(label, cv::CC_STAT_TOP),
                       stats.at<int>(label, cv::CC_STAT_WIDTH), stats.at<int>(label, cv::CC_STAT_HEIGHT));
  }
  return boxes;
}

int middle_of(const cv::Rect& box) { return box.y + box.height / 2; }

// The boxes of words that stand together, from the top of the page down.
std::vector<cv::Rect> phrases_in(const cv::Mat& print) {
  const cv::Size space{31, 3};
  cv::Mat ink;
  cv::morphologyEx(print < lightest_ink, ink, cv::MORPH_CLOSE, cv::getStructuringElement(cv::MORPH_RECT, space));
  auto phrases = blots_in(ink);
  std::erase_if(phrases, [](const cv::Rect& box) {
    const bool is_a_speck = box.width < 7;
    return is_a_speck || box.height >= line_pitch - 8;
  });
  std::ranges::sort(phrases, {}, middle_of);
  return phrases;
}

}  // namespace

cv::Mat bare_print(const cv::Mat& grey) {
  auto print = without_shading(turned_by(grey, skew_of(grey)));
  remove_rules(print);
  return print;
}

ResetPage set_anew(const cv::Mat& print) {
  constexpr int thickest_dash = 8;
  constexpr int deepest_line = 14;  // The middles of one line's phrases differ by their letters.
  constexpr int gap = 36;
  ResetPage page;
  std::vector<std::vector<cv::Rect>> lines;
  for (const auto& box : phrases_in(print)) {
    if (box.height <= thickest_dash) {
      page.dashes.push_back(box);
      continue;
    }
    if (lines.empty() || middle_of(box) - middle_of(lines.back().front()) > deepest_line) {
      lines.emplace_back();
    }
    lines.back().push_back(cv::Rect{box.x - 2, box.y - 3, box.width + 4, box.height + 6} & cv::Rect{{}, print.size()});
  }
  cv::Rect whole{0, 0, gap, line_pitch};
  for (int middle = line_pitch; auto& line : lines) {
    const int down = middle - middle_of(line[line.size() / 2]);
    std::ranges::sort(line, {}, &cv::Rect::x);
    for (int left = gap; const auto& box : line) {
      page.phrases.push_back({box, {left, box.y + down, box.width, box.height}});
      whole |= page.phrases.back().in_picture;
      left += box.width + gap;
    }
    middle += line_pitch;
  }
  page.picture = cv::Mat{whole.height + gap, whole.width + gap, CV_8U, cv::Scalar{255}};
  for (const auto& [on_page, in_picture] : page.phrases) {
    print(on_page).copyTo(page.picture(in_picture));
  }
  return page;
}

std::optional<std::size_t> digits_before_point(const cv::Mat& number, std::size_t digits) {
  auto blots = blots_in(number < lightest_ink);
  std::ranges::sort(blots, {}, &cv::Rect::x);
  const auto point = std::ranges::find_if(
      blots, [&](const cv::Rect& blot) { return blot.y > number.rows * 2 / 3 && blot.width < number.rows / 3; });
  const auto before = static_cast<std::size_t>(point - blots.begin());
  return blots.size() == digits + 1 && before > 0 && before < digits ? std::optional{before} : std::nullopt;
}

}  // namespace panelqc

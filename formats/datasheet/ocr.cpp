#include "formats/datasheet/ocr.hpp"

#include <algorithm>

#include <opencv2/imgproc.hpp>

#include "formats/picture/codecs.hpp"

namespace panelqc {
namespace {

constexpr int longer_side = 3300;  // This gives about 300 dots an inch.

cv::Mat turned_by(const cv::Mat& picture, double degrees, int background) {
  cv::Mat turned;
  const cv::Point2f centre{static_cast<float>(picture.cols) / 2, static_cast<float>(picture.rows) / 2};
  cv::warpAffine(picture, turned, cv::getRotationMatrix2D(centre, degrees, 1), picture.size(), cv::INTER_LINEAR,
                 cv::BORDER_CONSTANT, background);
  return turned;
}

// A scan is straight when the ink of its rows differs most from row to row.
double skew_of(const cv::Mat& grey) {
  cv::Mat ink;
  cv::resize(255 - grey, ink, {}, 0.25, 0.25, cv::INTER_AREA);
  std::pair<double, double> sharpest;
  for (int tenths = -25; tenths <= 25; ++tenths) {
    cv::Mat rows;
    cv::reduce(turned_by(ink, tenths / 10.0, 0), rows, 1, cv::REDUCE_SUM, CV_32F);
    sharpest =
        std::max(sharpest, {cv::norm(rows.rowRange(1, rows.rows), rows.rowRange(0, rows.rows - 1)), tenths / 10.0});
  }
  return sharpest.second;
}

// Tesseract reads a table's rules as letters, and drops the digits that touch them.
cv::Mat without_rules(const cv::Mat& grey) {
  constexpr int paper = 190;
  const cv::Mat ink = grey < paper;
  cv::Mat clean = grey.clone();
  for (const cv::Size rule : {cv::Size{90, 1}, cv::Size{1, 60}}) {
    cv::Mat rules;
    cv::morphologyEx(ink, rules, cv::MORPH_OPEN, cv::getStructuringElement(cv::MORPH_RECT, rule));
    cv::dilate(rules, rules, cv::getStructuringElement(cv::MORPH_RECT, {5, 5}));
    clean.setTo(255, rules);
  }
  clean.setTo(255, clean > paper);
  return clean;
}

std::vector<PageWord> words_seen(const MemoryFile& picture, const char* languages, double scale,
                                 const std::stop_token& stop) {
  const auto table = output_of_tool(
      {"tesseract", picture.path(), "stdout", "--psm", "6", "--dpi", "300", "-l", languages, "tsv"}, stop);
  auto pages = read_word_table(table.value_or(""), scale);
  return std::move(pages[1].words);
}

double share_in_doubt(const std::vector<PageWord>& seen) {
  const auto doubtful = std::ranges::count_if(seen, [](const PageWord& word) { return word.confidence < 60; });
  return seen.empty() ? 1 : static_cast<double>(doubtful) / static_cast<double>(seen.size());
}

}  // namespace

std::vector<PageWord> recognise_page(const PdfFile& pdf, int page, double height) {
  const auto grey = decode_image(pdf.grey_page(page, longer_side), pdf.name());
  const auto clean = without_rules(turned_by(grey, skew_of(grey), 255));
  const MemoryFile picture{fmt::format("P5 {} {} 255\n", clean.cols, clean.rows) +
                           std::string{clean.datastart, clean.dataend}};
  const double scale = height / clean.rows;
  auto seen = words_seen(picture, "eng", scale, pdf.stop());
  // The English alone reads digits better, so the Chinese is tried only where much is left in doubt.
  if (seen.size() > 40 && share_in_doubt(seen) > 0.3) {
    if (auto again = words_seen(picture, "eng+chi_sim", scale, pdf.stop());
        share_in_doubt(again) < share_in_doubt(seen) / 2) {
      seen = std::move(again);
    }
  }
  for (auto& word : seen) {
    word.by_ocr = true;
    if (plain_print(word.text).find_first_not_of("-=~.:") == std::string::npos && word.text.size() <= 6) {
      word.text = "-";
    } else if (says(word.text, "^[Vv]{2}$")) {
      word.text = "V";
    } else if (says(word.text, R"(^0,\d+$)")) {
      word.text[1] = '.';
    }
  }
  std::erase_if(seen, [](const PageWord& word) { return word.text == "|"; });
  return seen;
}

}  // namespace panelqc

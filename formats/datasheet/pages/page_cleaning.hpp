#pragma once

#include <optional>
#include <vector>

#include <opencv2/core.hpp>

// Makes the picture of a page, at about 300 dots an inch, fit for OCR.
namespace panelqc {

// Returns the page straight, in black on white, with no shading and no rules.
[[nodiscard]] cv::Mat bare_print(const cv::Mat& grey);

// Words that stand together, such as those of one cell.
struct Phrase {
  cv::Rect on_page;
  cv::Rect in_picture;
};

// Tesseract expects running text. It garbles a cell that stands between two rows, and sees letters in a wide gap. So
// the page is set anew, with room between its lines and none between its cells.
struct ResetPage {
  cv::Mat picture;
  std::vector<Phrase> phrases;
  std::vector<cv::Rect> dashes;  // Tesseract misreads a lone dash, so these are left out of the picture.
};

[[nodiscard]] ResetPage set_anew(const cv::Mat& print);

// In the picture of a number with that many digits, how many stand before its decimal point. None if it has no point,
// or if the digits touch each other.
[[nodiscard]] std::optional<std::size_t> digits_before_point(const cv::Mat& number, std::size_t digits);

}  // namespace panelqc

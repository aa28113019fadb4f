#include "formats/datasheet/pages/ocr.hpp"

#include <algorithm>

#include "formats/datasheet/pages/page_cleaning.hpp"
#include "formats/picture/codecs.hpp"

namespace panelqc {
namespace {

constexpr int longer_side = 3300;  // This gives about 300 dots an inch.

std::vector<PageWord> words_seen(const MemoryFile& picture, const char* languages, const std::stop_token& stop) {
  const auto table = output_of_tool(
      {"tesseract", picture.path(), "stdout", "--psm", "6", "--dpi", "300", "-l", languages, "tsv"}, stop);
  auto pages = read_word_table(table.value_or(""));
  return std::move(pages[1].words);
}

double share_in_doubt(const std::vector<PageWord>& seen) {
  const auto doubtful = std::ranges::count_if(seen, [](const PageWord& word) { return word.confidence < 60; });
  return seen.empty() ? 1 : static_cast<double>(doubtful) / static_cast<double>(seen.size());
}

// The English alone reads digits better, so the Chinese is tried only where much is left in doubt.
std::vector<PageWord> words_of_print(const cv::Mat& print, const std::stop_token& stop) {
  const MemoryFile picture{fmt::format("P5 {} {} 255\n", print.cols, print.rows) +
                           std::string{print.datastart, print.dataend}};
  auto seen = words_seen(picture, "eng", stop);
  if (seen.size() > 40 && share_in_doubt(seen) > 0.3) {
    if (auto again = words_seen(picture, "eng+chi_sim", stop); share_in_doubt(again) < share_in_doubt(seen) / 2) {
      return again;
    }
  }
  return seen;
}

// Tesseract often drops the point of a short number.
std::string with_its_point(const PageWord& word, const cv::Mat& picture) {
  const auto box = cv::Rect{cv::Rect2d{word.left, word.top, word.width, word.height}} & cv::Rect{{}, picture.size()};
  const bool is_whole = std::ranges::all_of(word.text, is_digit) && !box.empty();
  const auto place = is_whole ? digits_before_point(picture(box), word.text.size()) : std::nullopt;
  return place ? std::string{word.text}.insert(*place, ".") : word.text;
}

// These are Tesseract's usual slips in a table. None changes a number.
std::string put_right(const std::string& word) {
  if (word.size() <= 6 && plain_print(word).find_first_not_of("-=~.:|") == std::string::npos) {
    return word == "=" ? word : "-";
  }
  if (says(lower(word), "^([vw]v|xx|yy)$")) {
    return word.substr(1);
  }
  if (const auto found = groups_of("^([ADI]*[Vv])[pob][pb]$", word); !found.empty()) {
    return found[1] + "DD";
  }
  if (word.starts_with("cd/m")) {
    return "cd/m2";
  }
  if (says(word, "^V[DO]{2,3}I[O0]$")) {
    return "VDDIO";
  }
  if (says(word, "^To[rf][rfe]$")) {
    return "Toff";
  }
  if (says(lower(word), R"(^[0689o@]([lrudtb]|[xy][+-])$)")) {
    return "θ" + word.substr(1);
  }
  return word;
}

}  // namespace

std::vector<PageWord> recognise_page(const PdfFile& pdf, int page, double height) {
  constexpr double usual_height = 42;  // That of a line of text, in pixels.
  const auto grey = decode_image(pdf.grey_page(page, longer_side), pdf.name());
  const auto reset = set_anew(bare_print(grey));
  const double scale = height / grey.rows;
  std::vector<PageWord> found;
  const auto add = [&](const std::string& text, double left, double width, int middle) {
    found.push_back({.text = text,
                     .left = left * scale,
                     .top = (middle - usual_height / 2) * scale,
                     .width = width * scale,
                     .height = usual_height * scale,
                     .by_ocr = true});
  };
  for (const auto& word : words_of_print(reset.picture, pdf.stop())) {
    const cv::Point centre{static_cast<int>(word.left + word.width / 2), static_cast<int>(word.middle())};
    const auto phrase =
        std::ranges::find_if(reset.phrases, [&](const Phrase& each) { return each.in_picture.contains(centre); });
    if (phrase != reset.phrases.end() && word.text != "|") {
      const auto& box = phrase->on_page;
      add(put_right(with_its_point(word, reset.picture)), word.left + box.x - phrase->in_picture.x, word.width,
          box.y + box.height / 2);
    }
  }
  for (const auto& dash : reset.dashes) {
    add("-", dash.x, dash.width, dash.y);
  }
  return found;
}

}  // namespace panelqc

#pragma once

#include <map>

#include "formats/datasheet/pages/printed.hpp"

namespace panelqc {

// Its box is in points, from the top left of the page.
struct PageWord {
  std::string text;
  double left{};
  double top{};
  double width{};
  double height{};
  double confidence{100};
  bool by_ocr{};

  [[nodiscard]] double right() const { return left + width; }
  [[nodiscard]] double bottom() const { return top + height; }
  [[nodiscard]] double middle() const { return top + height / 2; }
};

struct PageOfWords {
  double height{};
  std::vector<PageWord> words;
};

// Reads the table of words that both pdftotext and Tesseract can write.
[[nodiscard]] std::map<int, PageOfWords> read_word_table(std::string_view tsv);

// Puts the words that stand at one height into one line, whatever order the file has them in.
[[nodiscard]] std::vector<PrintedLine> lines_on(const PageOfWords& page, int number);

}  // namespace panelqc

#include "formats/datasheet/page_words.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>

#include "core/base/text.hpp"

namespace panelqc {
namespace {

double usual_height(std::vector<PageWord> found) {
  const auto middle = found.begin() + std::ssize(found) / 2;
  std::ranges::nth_element(found, middle, {}, &PageWord::height);
  return std::max(middle->height, 1.0);
}

// A subscript, or a letter in another font, comes as a word of its own that touches the one before.
std::vector<PrintedWord> joined_words(std::span<PageWord> row, double text_height) {
  const double character = text_height / 2;
  std::ranges::sort(row, {}, &PageWord::left);
  std::vector<PrintedWord> found;
  for (const auto& word : row) {
    const double gap = found.empty() ? 1 : word.left / character - found.back().end;
    if (gap < 0.2 && gap > -1) {
      found.back().text += word.text;
      found.back().end = word.right() / character;
    } else {
      found.push_back({word.text, word.left / character, word.right() / character});
    }
  }
  return found;
}

}  // namespace

std::map<int, PageOfWords> read_word_table(std::string_view tsv, double scale) {
  enum Column : std::size_t { level, page, left = 6, top, width, height, confidence, text, count };
  std::map<int, PageOfWords> pages;
  for (const auto line : split(tsv, '\n')) {
    const auto cells = split(line, '\t');
    const auto number = cells.size() == count ? parse_integer(cells[page]) : std::nullopt;
    const auto length = [&](Column column) { return parse_number(cells[column]).value_or(0) * scale; };
    if (number && cells[level] == "1") {
      pages[*number].height = length(height);
    } else if (number && cells[level] == "5" && !trim(cells[text]).empty()) {
      pages[*number].words.push_back({std::string{trim(cells[text])}, length(left), length(top), length(width),
                                      length(height), parse_number(cells[confidence]).value_or(0)});
    }
  }
  return pages;
}

std::vector<PrintedLine> lines_on(const PageOfWords& page, int number) {
  if (page.words.empty()) {
    return {};
  }
  auto all = page.words;
  const double text_height = usual_height(all);
  std::erase_if(all, [&](const PageWord& word) { return word.height > 3.5 * text_height; });  // A watermark.
  std::ranges::sort(all, {}, &PageWord::middle);
  std::vector<PrintedLine> lines;
  for (auto first = all.begin(); first != all.end();) {
    // A line ends at a clear step down. Small steps must not add up to the next line.
    auto past = first + 1;
    while (past != all.end() && past->middle() - (past - 1)->middle() < 0.3 * text_height &&
           past->middle() - first->middle() < 0.55 * text_height) {
      ++past;
    }
    const double middle = (first + (past - first) / 2)->middle();
    if (auto line = line_of_words(number, joined_words({first, past}, text_height)); !line.words.empty()) {
      line.height = middle / std::max(page.height, 1.0);
      line.by_ocr = std::any_of(first, past, std::mem_fn(&PageWord::by_ocr));
      lines.push_back(std::move(line));
    }
    first = past;
  }
  return lines;
}

}  // namespace panelqc

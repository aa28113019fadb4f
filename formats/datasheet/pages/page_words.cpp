#include "formats/datasheet/pages/page_words.hpp"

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

bool continues(const PageWord& before, const PageWord& word) {
  const double overlap = std::min(before.bottom(), word.bottom()) - std::max(before.top, word.top);
  const double gap = word.left - before.right();
  const bool is_a_footnote = is_digit(before.text.back()) && word.height < 0.8 * before.height;
  return !word.by_ocr && !is_a_footnote && overlap > 0.3 * std::min(before.height, word.height) &&
         gap < std::max(before.height, word.height) / (word.height < 0.8 * before.height ? 5 : 10);
}

// A subscript, or a letter in another font, comes as a word of its own that touches the one before. The whole word
// stands at the height of its part that is most like the page's text.
std::vector<PageWord> with_parts_joined(std::vector<PageWord> parts, double text_height) {
  std::ranges::sort(parts, {}, &PageWord::left);
  std::multimap<double, PageWord> by_right_edge;
  for (auto word : parts) {
    const auto last = by_right_edge.upper_bound(word.left + text_height / 3);
    const auto before = std::find_if(by_right_edge.lower_bound(word.left - text_height / 3), last,
                                     [&](const auto& other) { return continues(other.second, word); });
    if (before != last) {
      auto whole = std::move(by_right_edge.extract(before).mapped());
      if (std::abs(word.height - text_height) + 0.1 * text_height < std::abs(whole.height - text_height)) {
        whole.top = word.top;
        whole.height = word.height;
      }
      whole.text += word.text;
      whole.width = word.right() - whole.left;
      word = std::move(whole);
    }
    by_right_edge.emplace(word.right(), word);
  }
  parts.clear();
  for (auto& joined : by_right_edge) {
    parts.push_back(std::move(joined.second));
  }
  return parts;
}

// Their places are counted in characters.
std::vector<PrintedWord> from_left_to_right(std::span<PageWord> row, double text_height) {
  const double character = text_height / 2;
  std::ranges::sort(row, {}, &PageWord::left);
  std::vector<PrintedWord> found;
  for (const auto& word : row) {
    found.push_back({word.text, word.left / character, word.right() / character});
  }
  return found;
}

}  // namespace

std::map<int, PageOfWords> read_word_table(std::string_view tsv) {
  enum Column : std::size_t { level, page, left = 6, top, width, height, confidence, text, count };
  std::map<int, PageOfWords> pages;
  for (const auto line : split(tsv, '\n')) {
    const auto cells = split(line, '\t');
    const auto number = cells.size() == count ? parse_integer(cells[page]) : std::nullopt;
    const auto length = [&](Column column) { return parse_number(cells[column]).value_or(0); };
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
  std::erase_if(all, [&](const PageWord& word) {
    const bool is_one_chinese_character = word.text.size() == 3 && word.text >= "一" && word.text <= "龥";
    return word.height > (is_one_chinese_character ? 1.5 : 3.5) * text_height;  // It is of a watermark.
  });
  all = with_parts_joined(std::move(all), text_height);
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
    if (auto line = line_of_words(number, from_left_to_right({first, past}, text_height)); !line.words.empty()) {
      line.height = middle / std::max(page.height, 1.0);
      line.by_ocr = std::any_of(first, past, std::mem_fn(&PageWord::by_ocr));
      lines.push_back(std::move(line));
    }
    first = past;
  }
  return lines;
}

}  // namespace panelqc

#include "formats/datasheet/pages/printed.hpp"

#include <algorithm>
#include <map>
#include <regex>

#include "core/base/text.hpp"
#include "core/base/unicode.hpp"

namespace panelqc {
namespace {

constexpr std::size_t longest_printed_line = 600;  // Longer ones are prose, and a regular expression needs a bound.

bool begins_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

std::vector<PrintedWord> placed_words(std::string_view line) {
  std::vector<PrintedWord> found;
  double column = 0;
  bool in_word = false;
  for (const char byte : line) {
    if (byte != ' ') {
      auto& word = in_word ? found.back() : found.emplace_back(PrintedWord{.begin = column});
      word.text += byte;
      word.end = column + (begins_character(byte) ? 1 : 0);
    }
    in_word = byte != ' ';
    column += begins_character(byte) ? 1 : 0;
  }
  return found;
}

std::vector<PrintedWord> numbered_cells(std::string_view line) {
  const bool has_bars = line.starts_with('|');
  std::vector<PrintedWord> cells;
  for (const auto cell : split(line.substr(has_bars ? 1 : 0), has_bars ? '|' : '\t')) {
    const auto number = static_cast<double>(cells.size());
    cells.push_back({std::string{trim(cell)}, number, number});
  }
  return cells;
}

}  // namespace

std::string plain_print(std::string_view text) {
  // The last few are the Symbol font's, which a PDF leaves in Unicode's private area. The Cyrillic comes from OCR.
  static const std::vector<std::pair<std::string_view, Names>> spellings{
      {"θ", {"Θ", "ϴ", "ψ", "Ψ", "\\theta", "\\psi", "\uF071", "\uF051"}},
      {"φ", {"Φ", "ϕ", "Ø", "ø", "\\phi", "\uF066", "\uF046", "\uF06A"}},
      {"δ", {"Δ", "△", "\\delta", "\uF064", "\uF044"}},
      {"±", {"+/-", "\uF0B1"}},
      {"°", {"º", "˚", "\uF0B0"}},
      {"x", {"×", "Ｘ", "ｘ", "х", "\uF0B4"}},
      {"y", {"Ｙ", "ｙ", "у"}},
      {"-", {"–", "—", "−", "－", "―", "‐", "ー", "\uF02D"}},
      {"+", {"＋", "\uF02B"}},
      {":", {"："}},
      {"%", {"％", "\uF025"}},
      {"≥", {"≧", "\uF0B3"}},
      {"=", {"＝", "\uF03D"}},
      {"(", {"（"}},
      {")", {"）"}},
      {"'", {"′", "’"}},
      {"2", {"²", "^2"}},
      {"~", {"～", "〜"}},
      {"*", {"＊"}},
      {"ms", {"㎳"}},
      {"t", {"Т"}},
      {"p", {"р"}},
      {"b", {"В"}},
      {" ", {"\u00A0", "\u3000"}},
      {"", {"<sup>", "</sup>", "<sub>", "</sub>", "**", "$", "{", "}", "_", "\\"}}};
  std::string plain{text};
  for (const auto& [usual, others] : spellings) {
    for (const auto other : others) {
      plain = contains(plain, other) ? replace_all(plain, other, usual) : std::move(plain);
    }
  }
  return lower(normal_name(plain));
}

PrintedLine line_of_words(int page, std::vector<PrintedWord> words) {
  PrintedLine line{.page = page, .words = std::move(words)};
  for (auto& word : line.words) {
    line.as_printed += word.text.empty() || line.as_printed.empty() ? word.text : " " + word.text;
    word.text = plain_print(word.text);
    line.plain += word.text + " ";
  }
  return line.as_printed.size() <= longest_printed_line ? line : PrintedLine{};
}

std::vector<PrintedLine> printed_lines(std::string_view text) {
  std::vector<PrintedLine> lines;
  int page = 0;
  for (const auto page_text : split(text, '\f')) {
    ++page;
    for (auto line : split(page_text, '\n')) {
      line = line.substr(0, line.find('\r'));
      if (trim(line).empty() || line.size() > longest_printed_line) {
        continue;
      }
      const bool has_cells = line.starts_with('|') || contains(line, "\t");
      lines.push_back(line_of_words(page, has_cells ? numbered_cells(line) : placed_words(line)));
      lines.back().has_cells = has_cells;
    }
  }
  return lines;
}

std::optional<double> printed_number(std::string_view word) {
  if (word.size() > 16 || std::ranges::none_of(word, is_digit)) {
    return std::nullopt;
  }
  // A comma that has not three digits after it, or has only a zero before it, is a decimal mark.
  if (says(std::string{word}, R"(^-?(0,\d+|\d+,\d{1,2})$)")) {
    return parse_number(replace_all(word, ",", "."));
  }
  const auto groups =
      groups_of(R"(^\(?(?:±|\+)?(-?(?:[1-9]\d?(?:,\d{3})+|\d*\.?\d+))(?: ?: ?1| ?%| ?°)?\)?$)", std::string{word});
  const bool is_a_notes_number = word.ends_with(')') != word.starts_with('(');
  return groups.empty() || is_a_notes_number ? std::nullopt : parse_number(replace_all(groups[1], ",", ""));
}

bool is_printed_blank(std::string_view word) {
  return std::ranges::count(Names{"-", "--", "---", "----", "•", "/", "tbd", "(tbd)", "t.b.d", "t.b.d.", "n/a", "na"},
                            word) > 0;
}

std::vector<std::string> groups_of(const std::string& pattern, const std::string& text) {
  thread_local std::map<std::string, std::regex> compiled;
  std::smatch match;
  std::regex_search(text, match, compiled.try_emplace(pattern, pattern).first->second);
  return {match.begin(), match.end()};
}

}  // namespace panelqc

#include "formats/datasheet/sheet.hpp"

#include <algorithm>
#include <future>
#include <system_error>
#include <thread>

#include "core/base/encoding.hpp"
#include "formats/datasheet/pages/ocr.hpp"
#include "formats/datasheet/spec_tables.hpp"

namespace panelqc {
namespace {

constexpr std::size_t most_ocr_pages = 40;

bool has_optical_table(std::span<const PrintedLine> lines) {
  return std::ranges::any_of(spec_tables(lines), [](const SpecTable& table) {
    return std::ranges::any_of(table.lines,
                               [](const SpecLine& line) { return says(line.label, "contrast|对比|對比"); });
  });
}

// A page of contents has many such headings.
bool lacks_a_table(std::span<const PrintedLine> page) {
  const auto is_heading = [](const PrintedLine& line) {
    return line.words.size() <= 7 &&
           says(
               line.plain,
               R"(^[^a-z]{0,8}((electro.?)?optical|electrical|absolute|dc) ?(char|spec|max)|^[^a-z]{0,8}(光学|光电|电气|电学|电性|极限))");
  };
  const auto headings = std::ranges::count_if(page, is_heading);
  const bool is_contents = std::ranges::any_of(
      page, [](const PrintedLine& line) { return says(line.plain, R"(^(table of )?contents? $|目 ?录|\.{8})"); });
  return !is_contents && headings > 0 && spec_tables(page).empty();
}

std::vector<int> pages_to_recognise(const PdfFile& pdf, const std::map<int, std::vector<PrintedLine>>& pages) {
  constexpr std::size_t lines_of_a_frame = 8;
  const bool has_optics = std::ranges::any_of(pages, [](const auto& page) { return has_optical_table(page.second); });
  std::vector<int> wanted;
  for (const auto& [number, lines] : pages) {
    if (lacks_a_table(lines) || (!has_optics && lines.size() <= lines_of_a_frame)) {
      wanted.push_back(number);
    }
  }
  // Where no table at all is text, the letters may be drawn as curves, and so be no picture either.
  if (has_optics && !wanted.empty()) {
    const auto with_pictures = pdf.pages_with_pictures();
    std::erase_if(wanted, [&](int page) { return !with_pictures.contains(page); });
  }
  return wanted;
}

// The page's own text is surer than what is seen in the same place.
void add_seen(const std::vector<PageWord>& seen, PageOfWords& page) {
  const auto own = page.words;
  std::ranges::copy_if(seen, std::back_inserter(page.words), [&](const PageWord& word) {
    return std::ranges::none_of(own, [&](const PageWord& other) {
      return other.height < 30 && word.left < other.right() && other.left < word.right() &&
             std::abs(word.middle() - other.middle()) < other.height / 2;
    });
  });
}

void recognise_all(const PdfFile& pdf, std::span<const int> wanted, std::map<int, PageOfWords>& pages) {
  const std::size_t at_once = std::clamp(std::thread::hardware_concurrency(), 1U, 4U);
  for (std::size_t first = 0; first < wanted.size(); first += at_once) {
    std::map<int, std::future<std::vector<PageWord>>> under_way;
    for (const int page : wanted.subspan(first, std::min(at_once, wanted.size() - first))) {
      under_way[page] = std::async(std::launch::async, recognise_page, std::cref(pdf), page, pages.at(page).height);
    }
    for (auto& [page, seen] : under_way) {
      add_seen(seen.get(), pages.at(page));
    }
  }
}

Datasheet sheet_of_pdf(const PdfFile& pdf) {
  Datasheet sheet{pdf.name()};
  auto pages = pdf.pages();
  std::map<int, std::vector<PrintedLine>> lines;
  for (const auto& [number, page] : pages) {
    lines[number] = lines_on(page, number);
  }
  auto wanted = pages_to_recognise(pdf, lines);
  if (wanted.size() > most_ocr_pages) {
    sheet.unread.push_back(
        {{wanted[most_ocr_pages]},
         coded("ocr_limit", "only {} pages of pictures are read, so the later ones were not", most_ocr_pages)});
    wanted.resize(most_ocr_pages);
  }
  try {
    recognise_all(pdf, wanted, pages);
  } catch (const std::system_error&) {
    sheet.unread.push_back(
        {{wanted.front()},
         coded("no_tesseract",
               "pictures need the OCR program Tesseract, which on Debian is in the package tesseract-ocr")});
  }
  for (const int page : wanted) {
    lines[page] = lines_on(pages.at(page), page);
  }
  for (auto& page : lines) {
    std::ranges::move(page.second, std::back_inserter(sheet.lines));
  }
  return sheet;
}

}  // namespace

Datasheet read_sheet(std::string_view bytes, const std::string& name, const std::stop_token& stop) {
  constexpr std::size_t largest_text = 4 * mebibyte;
  constexpr std::ptrdiff_t most_lines = 50'000;
  if (PdfFile::is_pdf(bytes)) {
    return sheet_of_pdf(PdfFile{bytes, name, stop});
  }
  if (bytes.size() > largest_text) {
    throw InputError{{name},
                     coded("file_too_large", "this file is over the limit of {} MiB.", largest_text / mebibyte)};
  }
  if (std::ranges::count(bytes, '\n') > most_lines) {
    throw InputError{{name}, coded("datasheet_too_long", "this text is over the limit of {} lines.", most_lines)};
  }
  return {name, printed_lines(decode_text(bytes))};
}

}  // namespace panelqc

#pragma once

#include <set>
#include <stop_token>

#include "core/base/descriptor.hpp"
#include "formats/datasheet/pages/page_words.hpp"

namespace panelqc {

// Bytes that another program can open by a name, and that never touch the disk.
class MemoryFile {
public:
  explicit MemoryFile(std::string_view bytes);
  [[nodiscard]] std::string path() const;

private:
  Descriptor file_;
};

// What the program writes. None if it fails, takes more than a minute, or writes more than 64 MiB. Throws
// std::system_error if it is not installed.
[[nodiscard]] std::optional<std::string> output_of_tool(std::vector<std::string> command, const std::stop_token& stop);

// A PDF, as poppler's programs show it. Each call throws InputError for a file that they cannot read.
class PdfFile {
public:
  static constexpr int most_pages = 200;

  PdfFile(std::string_view bytes, std::string name, std::stop_token stop = {});

  [[nodiscard]] static bool is_pdf(std::string_view bytes);

  [[nodiscard]] std::map<int, PageOfWords> pages() const;
  // The pages that have a picture which is large enough to be a table.
  [[nodiscard]] std::set<int> pages_with_pictures() const;
  // The page with its longer side of that many pixels, in grey, as a PGM file.
  [[nodiscard]] std::string grey_page(int page, int pixels) const;
  [[nodiscard]] std::string page_as_jpeg(int page) const;

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::stop_token& stop() const { return stop_; }

private:
  [[nodiscard]] std::string poppler(std::vector<std::string> command) const;

  MemoryFile file_;
  std::string name_;
  std::stop_token stop_;
};

}  // namespace panelqc

#include "formats/datasheet/pdf_text.hpp"

#include <system_error>

#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "core/base/files.hpp"
#include "core/process/child_process.hpp"

namespace panelqc {
namespace {

constexpr std::size_t largest_pdf = 100 * mebibyte;
constexpr std::size_t largest_sheet_text = 4 * mebibyte;
constexpr Seconds longest_conversion = 60s;

// By an absolute path, so that the file's name cannot be an option.
ChildProcess start_pdftotext(const std::filesystem::path& file) {
  try {
    return {{"pdftotext", "-q", "-layout", "-enc", "UTF-8", absolute(file).string(), "-"},
            ChildProcess::Errors::dropped};
  } catch (const std::system_error&) {
    throw StationFault{
        coded("no_pdftotext", "a PDF needs the program pdftotext. On Debian it is in the package poppler-utils.")};
  }
}

std::string text_of_pdf(const std::filesystem::path& file) {
  auto converter = start_pdftotext(file);
  std::string text;
  std::optional<std::string> more = "";
  for (const auto deadline = RealClock{}.now() + longest_conversion;
       more && text.size() <= largest_sheet_text && RealClock{}.now() < deadline; more = converter.read(500ms)) {
    text += *more;
  }
  if (more) {
    throw InputError{{file.string()},
                     coded("pdf_too_large", "this PDF is over the limit of {} MiB of text, or of {} to convert.",
                           largest_sheet_text / mebibyte, to_string(longest_conversion))};
  }
  if (!converter.succeeded()) {
    throw InputError{{file.string()}, coded("pdf_damaged", "this PDF is damaged, or has a password.")};
  }
  if (std::ranges::count_if(text, is_letter) < 200) {
    throw InputError{{file.string()},
                     coded("pdf_is_scan",
                           "this PDF has no text, so it is probably a scan. Ask the maker for the original, or run it "
                           "through an OCR program first.")};
  }
  return text;
}

}  // namespace

std::string datasheet_text(const std::filesystem::path& file) {
  const auto bytes = read_file(file, largest_pdf);
  if (contains(std::string_view{bytes}.substr(0, 1024), "%PDF-")) {
    return decode_text(text_of_pdf(file));
  }
  if (bytes.size() > largest_sheet_text) {
    throw InputError{{file.string()},
                     coded("file_too_large", "this file is over the limit of {} MiB.", largest_sheet_text / mebibyte)};
  }
  return decode_text(bytes);
}

}  // namespace panelqc

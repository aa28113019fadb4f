#include "formats/datasheet/pages/pdf_file.hpp"

#include <system_error>

#include <sys/mman.h>
#include <unistd.h>

#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "core/base/files.hpp"
#include "core/process/child_process.hpp"

namespace panelqc {

MemoryFile::MemoryFile(std::string_view bytes) : file_{::memfd_create("panelqc", MFD_CLOEXEC)} {
  if (!file_.is_open() || ::write(file_.number(), bytes.data(), bytes.size()) != std::ssize(bytes)) {
    throw StationFault{coded("no_memory_file", "cannot keep a file in memory: {}.", last_system_error())};
  }
}

std::string MemoryFile::path() const { return fmt::format("/proc/{}/fd/{}", ::getpid(), file_.number()); }

std::optional<std::string> output_of_tool(std::vector<std::string> command, const std::stop_token& stop) {
  constexpr std::size_t most_bytes = 64 * mebibyte;
  ChildProcess tool{std::move(command), ChildProcess::Errors::dropped, {"OMP_THREAD_LIMIT=1"}};
  std::string output;
  const auto deadline = RealClock{}.now() + 1min;
  for (auto more = tool.read(200ms); more; more = tool.read(200ms)) {
    throw_if_stopped(stop);
    output += *more;
    if (output.size() > most_bytes || RealClock{}.now() > deadline) {
      return std::nullopt;
    }
  }
  return tool.succeeded() ? std::optional{std::move(output)} : std::nullopt;
}

PdfFile::PdfFile(std::string_view bytes, std::string name, std::stop_token stop)
    : file_{bytes}, name_{std::move(name)}, stop_{std::move(stop)} {
  // The title and the author come before the count, and may say anything.
  const auto about = poppler({"pdfinfo", file_.path()});
  const auto count = words(std::string_view{about}.substr(std::min(about.rfind("\nPages:"), about.size())));
  if (count.size() < 2 || parse_integer(count[1]).value_or(most_pages + 1) > most_pages) {
    throw InputError{{name_}, coded("pdf_too_many_pages", "this PDF is over the limit of {} pages.", most_pages)};
  }
}

bool PdfFile::is_pdf(std::string_view bytes) { return contains(bytes.substr(0, 1024), "%PDF-"); }

std::string PdfFile::poppler(std::vector<std::string> command) const {
  try {
    if (auto output = output_of_tool(std::move(command), stop_)) {
      return std::move(*output);
    }
  } catch (const std::system_error&) {
    throw StationFault{
        coded("no_pdftotext", "a PDF needs the program pdftotext. On Debian it is in the package poppler-utils.")};
  }
  throw InputError{{name_},
                   coded("pdf_unreadable", "this PDF is damaged, has a password, or takes over a minute to read.")};
}

std::map<int, PageOfWords> PdfFile::pages() const {
  return read_word_table(
      decode_text(poppler({"pdftotext", "-q", "-tsv", "-nodiag", "-enc", "UTF-8", file_.path(), "-"})));
}

std::set<int> PdfFile::pages_with_pictures() const {
  std::set<int> found;
  const auto list = poppler({"pdfimages", "-list", file_.path()});
  for (const auto line : split(list, '\n')) {
    const auto cells = words(line);
    const auto number = [&](std::size_t at) { return at < cells.size() ? parse_integer(cells[at]).value_or(0) : 0; };
    if (number(3) >= 400 && number(4) >= 80) {
      found.insert(number(0));
    }
  }
  return found;
}

std::string PdfFile::grey_page(int page, int pixels) const {
  const auto number = std::to_string(page);
  return poppler(
      {"pdftoppm", "-q", "-gray", "-scale-to", std::to_string(pixels), "-f", number, "-l", number, file_.path()});
}

std::string PdfFile::page_as_jpeg(int page) const {
  const auto number = std::to_string(page);
  return poppler({"pdftoppm", "-q", "-jpeg", "-scale-to", "1400", "-f", number, "-l", number, file_.path()});
}

}  // namespace panelqc

#include "station/app/pdf_text.hpp"

#include <csignal>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/clock.hpp"
#include "core/base/descriptor.hpp"
#include "core/base/encoding.hpp"
#include "core/base/files.hpp"

namespace panelqc {
namespace {

constexpr std::size_t largest_pdf = 100 * mebibyte;
constexpr std::size_t largest_sheet_text = 4 * mebibyte;
constexpr Seconds longest_conversion = 60s;

// With no shell, and by an absolute path, so that the file's name can be neither a command nor an option.
pid_t start_pdftotext(const std::filesystem::path& file, int output) {
  std::vector<std::string> command{"pdftotext", "-q", "-layout", "-enc", "UTF-8", absolute(file).string(), "-"};
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t actions{};
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  pid_t child{};
  const int failure = ::posix_spawnp(&child, arguments.front(), &actions, nullptr, arguments.data(), environ);
  ::posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw StationFault{
        coded("no_pdftotext", "a PDF needs the program pdftotext. On Debian it is in the package poppler-utils.")};
  }
  return child;
}

std::string text_of_pdf(const std::filesystem::path& file) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw StationFault{coded("no_pipe", "cannot make a pipe: {}.", last_system_error())};
  }
  const Descriptor reading{ends[0]};
  const auto child = start_pdftotext(file, Descriptor{ends[1]}.number());
  std::string text;
  std::array<char, 65536> block{};
  ssize_t count = 1;
  for (const auto deadline = RealClock{}.now() + longest_conversion;
       count > 0 && text.size() <= largest_sheet_text && RealClock{}.now() < deadline;) {
    if (pollfd waiting{reading.number(), POLLIN, 0}; ::poll(&waiting, 1, 500) > 0) {
      count = ::read(reading.number(), block.data(), block.size());
      text.append(block.data(), std::max<ssize_t>(count, 0));
    }
  }
  int status = 0;
  count > 0 ? ::kill(child, SIGKILL) : 0;
  ::waitpid(child, &status, 0);
  if (count > 0) {
    throw InputError{{file.string()},
                     coded("pdf_too_large", "this PDF is over the limit of {} MiB of text, or of {} to convert.",
                           largest_sheet_text / mebibyte, to_string(longest_conversion))};
  }
  if (status != 0) {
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

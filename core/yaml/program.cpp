#include "core/yaml/program.hpp"

#include <algorithm>
#include <cstdlib>

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>
#include <unistd.h>

#include "core/base/encoding.hpp"
#include "core/base/files.hpp"

namespace panelqc {
namespace {

namespace fs = std::filesystem;

std::string pinned_text(const fs::path& file) {
  constexpr std::size_t largest_program = 256 * mebibyte;
  auto bytes = read_file(file, largest_program);
  if (bytes.size() <= mebibyte && is_utf8(bytes) && bytes.find('\0') == std::string::npos) {
    return bytes;
  }
  const boost::uuids::name_generator_sha1 fingerprint{boost::uuids::uuid{}};
  return fmt::format("{} bytes with the fingerprint {}", bytes.size(),
                     to_string(fingerprint(bytes.data(), bytes.size())));
}

fs::path folder_of(const Source& file) { return fs::absolute(file.name).parent_path(); }

// An update of the system must not change a lot's method.
bool is_of_the_system(std::string_view path) { return path.starts_with("/usr/bin/") || path.starts_with("/bin/"); }

// A pinned file's name is its folder and then the path as it was written, so a lot finds both again from anywhere.
std::optional<Source> find_own_file(const std::string& written, const Source& from) {
  if (from.bundle) {
    const auto beside = (folder_of(from) / written).string();
    auto found = std::ranges::find(*from.bundle, beside, &Source::name);
    if (found == from.bundle->end()) {
      found = std::ranges::find_if(*from.bundle, [&](const Source& file) {
        return file.kind == FileKind::program && file.name.ends_with("/" + written);
      });
    }
    return found != from.bundle->end() ? std::optional{*found} : std::nullopt;
  }
  const auto path = folder_of(from) / written;
  if (std::error_code ignored; !from.path || is_of_the_system(written) || !fs::is_regular_file(path, ignored)) {
    return std::nullopt;
  }
  return Source{.kind = FileKind::program, .name = path.string(), .text = pinned_text(path), .path = path};
}

bool can_be_run(const fs::path& file) { return ::access(file.c_str(), X_OK) == 0; }

bool is_installed(const std::string& name) {
  const auto* const folders = ::secure_getenv("PATH");
  if (contains(name, "/")) {
    return is_of_the_system(name) && can_be_run(name);
  }
  return std::ranges::any_of(split(folders != nullptr ? folders : "/usr/bin", ':'),
                             [&](std::string_view folder) { return can_be_run(fs::path{folder} / name); });
}

[[noreturn]] void refuse_missing(const Node& word, const Source& from) {
  word.fail(coded("no_such_program", "there is no file {} beside {}.", quote(word.scalar), from.name));
}

}  // namespace

Program read_program(const std::vector<Node>& words, const std::vector<Node>& more_files, const Source& from) {
  Program program{.name = words.front().text(), .folder = folder_of(from)};
  for (const auto& word : words) {
    if (!word.is_scalar() || word.scalar.find('\0') != std::string::npos) {
      word.fail(coded("not_a_word", "each item of a command must be a single word or text."));
    }
    program.command.push_back(word.scalar);
    if (auto file = program.files.empty() ? find_own_file(word.scalar, from) : std::nullopt) {
      if (!fs::path{word.scalar}.is_absolute()) {
        program.folder = file->name.substr(0, file->name.size() - word.scalar.size());
      }
      program.name = word.scalar;
      program.command.back() = file->name;
      program.files.push_back(*std::move(file));
    }
  }
  const auto& first = program.command.front();
  const bool is_own = !program.files.empty() && first == program.files.front().name;
  if (!from.bundle && !is_own && !is_installed(first)) {
    refuse_missing(words.front(), from);
  }
  if (!from.bundle && is_own && !can_be_run(first)) {
    words.front().fail(coded("not_executable", "{0} is not executable. Run chmod +x {0}.", first));
  }
  for (const auto& name : more_files) {
    const auto file = find_own_file(name.text(), from);
    if (!file) {
      refuse_missing(name, from);
    }
    program.files.push_back(*file);
  }
  return program;
}

void require_unchanged(const Program& program) {
  for (const auto& file : program.files) {
    if (std::error_code ignored; !fs::is_regular_file(file.name, ignored) || pinned_text(file.name) != file.text) {
      throw StationFault{coded("program_changed",
                               "{} is no longer as it was when its lot was opened or its file was read. Put it back, "
                               "or open a new lot and restart the station.",
                               file.name)};
    }
  }
}

}  // namespace panelqc

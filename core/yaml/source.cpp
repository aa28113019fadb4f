#include "core/yaml/source.hpp"

#include <array>

#include <fmt/format.h>

#include "core/base/embedded.hpp"
#include "core/base/encoding.hpp"
#include "core/base/files.hpp"

namespace panelqc {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t largest_file = 8 * mebibyte;
constexpr std::array kinds{FileKind::panel,  FileKind::sequence, FileKind::bench,
                           FileKind::driver, FileKind::standard, FileKind::part};

std::string_view extension_of(FileKind kind) { return kind == FileKind::label ? ".zpl" : ".yaml"; }

std::string_view shipped_folder(FileKind kind) {
  constexpr std::array folders{"sequences/panels/",    "sequences/library/",   "station/benches/",
                               "station/drivers/",     "sequences/standards/", "sequences/parts/",
                               "station/corrections/", "station/programs/",    "station/labels/"};
  return folders.at(static_cast<std::size_t>(kind));
}

std::optional<Source> find_file(FileKind kind, const fs::path& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored) || fs::is_directory(path, ignored)) {
    return std::nullopt;
  }
  return Source{.kind = kind, .name = path.string(), .text = decode_text(read_file(path, largest_file)), .path = path};
}

std::optional<Source> find_bundled(FileKind kind, const std::string& name, const Source& from) {
  const auto beside = (fs::path{from.name}.parent_path() / name).string();
  for (const auto& wanted : {beside, fmt::format("{}{}{}", shipped_folder(kind), name, extension_of(kind))}) {
    for (const auto& source : *from.bundle) {
      if (source.kind == kind && same_ignoring_case(source.name, wanted)) {
        return Source{.kind = kind, .name = source.name, .text = source.text, .bundle = from.bundle};
      }
    }
  }
  return std::nullopt;
}

Message not_found(FileKind kind, std::string_view name) {
  if (kind == FileKind::correction) {
    return coded("no_such_correction", "there is no file {} beside the bench file.", quote(name));
  }
  return coded("no_such_file_of_kind", "there is no file {}, and no shipped {} of that name. {}", quote(name),
               to_string(kind), suggest(name, shipped_names(kind)));
}

FileKind kind_of(const Node& root) {
  if (!root.is_map() || root.children.empty()) {
    root.fail(coded("file_kind_missing",
                    "this file must begin with panel:, sequence:, bench:, driver:, standard: or part:, and its name."));
  }
  if (root.find("part") != nullptr && root.find("sampling") != nullptr) {
    return FileKind::part;  // It names a panel and a standard too.
  }
  // Tools that sort keys move the first one, so it counts wherever it stands.
  for (const auto& entry : root.children) {
    for (const auto kind : kinds) {
      if (kind == FileKind::standard && root.find("panel") != nullptr) {
        continue;  // A panel names its standard with the same key.
      }
      if (same_ignoring_case(entry.key, to_string(kind))) {
        return kind;
      }
    }
  }
  const auto& first = root.children.front();
  first.fail_key(coded("file_kind_unknown", "the first key says which kind of file this is, and {} does not. {}",
                       quote(first.key),
                       suggest(first.key, {"panel", "sequence", "bench", "driver", "standard", "part"})));
}

}  // namespace

std::string_view to_string(FileKind kind) {
  constexpr std::array names{"panel", "sequence",   "bench",   "driver", "standard",
                             "part",  "correction", "program", "label"};
  return names.at(static_cast<std::size_t>(kind));
}

Names shipped_names(FileKind kind) {
  const auto folder = shipped_folder(kind);
  Names names;
  for (const auto& file : embedded_files()) {
    if (file.path.starts_with(folder)) {
      names.push_back(file.path.substr(folder.size(), file.path.size() - folder.size() - extension_of(kind).size()));
    }
  }
  return names;
}

std::optional<Source> find_shipped(FileKind kind, std::string_view wanted) {
  for (const auto name : shipped_names(kind)) {
    if (same_ignoring_case(name, wanted)) {
      const auto path = fmt::format("{}{}{}", shipped_folder(kind), name, extension_of(kind));
      return Source{.kind = kind, .name = path, .text = std::string{embedded_text(path)}};
    }
  }
  return std::nullopt;
}

Source open_source(FileKind kind, std::string_view name_or_path) {
  if (auto file = find_file(kind, name_or_path)) {
    return *std::move(file);
  }
  if (auto shipped = find_shipped(kind, name_or_path)) {
    return *std::move(shipped);
  }
  throw InputError{not_found(kind, name_or_path)};
}

Source open_source(FileKind kind, const Node& reference, const Source& from) {
  const auto& name = reference.text();
  if (auto bundled = from.bundle ? find_bundled(kind, name, from) : std::nullopt) {
    return *std::move(bundled);
  }
  if (auto file = from.path ? find_file(kind, from.path->parent_path() / name) : std::nullopt) {
    return *std::move(file);
  }
  if (auto shipped = find_shipped(kind, name)) {
    return *std::move(shipped);
  }
  reference.fail(not_found(kind, name));
}

Source open_any_source(std::string_view name_or_path) {
  if (auto file = find_file({}, name_or_path)) {
    file->kind = kind_of(parse_yaml(file->text, file->name));
    return *std::move(file);
  }
  for (const auto kind : kinds) {
    if (auto shipped = find_shipped(kind, name_or_path)) {
      return *std::move(shipped);
    }
  }
  throw InputError{
      coded("no_such_file", "there is no file {}, and nothing shipped has that name.", quote(name_or_path))};
}

bool same_file(const Source& a, const Source& b) {
  std::error_code ignored;
  return a.path && b.path ? fs::equivalent(*a.path, *b.path, ignored) : !a.path && !b.path && a.name == b.name;
}

Node parse_source(const Source& source) {
  auto root = parse_yaml(source.text, source.name);
  if (const auto kind = kind_of(root); kind != source.kind) {
    root.fail(coded("wrong_file_kind", "this is a {} file, but a {} file is needed here.", to_string(kind),
                    to_string(source.kind)));
  }
  return root;
}

}  // namespace panelqc

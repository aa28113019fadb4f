#include "station/settings/station_files.hpp"

#include <algorithm>
#include <set>

#include "core/base/encoding.hpp"
#include "core/base/files.hpp"

namespace panelqc {
namespace {

using FilePath = std::filesystem::path;

constexpr std::size_t most_bytes_kept = 512 * mebibyte;

FilePath plainly(const FilePath& path) { return absolute(path).lexically_normal(); }

// It goes by the text of the files alone, so a station with a broken one can still be backed up.
class FileGatherer {
public:
  explicit FileGatherer(const FilePath& database) : database_{plainly(database)} {}

  void add(const FilePath& given) {
    const auto path = plainly(given);
    std::error_code ignored;
    if (!is_regular_file(path, ignored) || path.string().starts_with(database_.string()) || files.contains(path)) {
      return;
    }
    const auto& bytes = files[path] = read_file(path, most_bytes_kept);
    if ((size_ += bytes.size()) > most_bytes_kept) {
      throw InputError{
          {path.string()},
          coded("station_files_too_large", "with this file, the station's own files are over the limit of {} MiB.",
                most_bytes_kept / mebibyte)};
    }
    if (const auto extension = lower(path.extension().string()); extension == ".yaml" || extension == ".yml") {
      Node root;
      InputErrors{}.attempt([&] { root = parse_yaml(decode_text(bytes), path.string()); });
      add_those_named(root, path.parent_path());
    }
  }

  std::map<FilePath, std::string> files;

private:
  void add_those_named(const Node& node, const FilePath& folder) {
    const auto text = replace_all(node.scalar, "exec:", "");
    auto names = words(text);
    names.emplace_back(text);
    for (const FilePath name : names) {
      if (!name.empty() && name.is_relative()) {
        add(folder / name);
      }
    }
    for (const auto& child : node.children) {
      add_those_named(child, folder);
    }
  }

  FilePath database_;
  std::size_t size_{};
};

bool lies_below(const FilePath& path, const FilePath& folder) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

FilePath place_in(const FilePath& folder, const FilePath& kept, const FilePath& backup) {
  if (kept.empty() || kept.is_absolute() || std::ranges::count(kept, "..") > 0) {
    throw InputError{
        {backup.string()},
        coded("backup_path_outside", "this backup has a file outside its folder: {}.", quote(kept.string()))};
  }
  return folder / kept;
}

// Settings that are restored elsewhere must not lead back to the old station's database.
std::string with_paths_moved(const StationFiles::File& settings, const FilePath& root, const FilePath& folder) {
  auto text = decode_text(settings.bytes);
  const auto tree = parse_yaml(text, settings.path);
  bool has_moved = false;
  for (const auto* key : {"bench", "database", "library", "logo", "reports"}) {
    const auto* const node = tree.find(key);
    if (node != nullptr && FilePath{node->scalar}.is_absolute() && lies_below(plainly(node->scalar), root) &&
        folder != root) {
      std::size_t line_start = 0;
      for (int line = 1; line < node->where.line; ++line) {
        line_start = text.find('\n', line_start) + 1;
      }
      if (const auto at = text.find(node->scalar, line_start); at != std::string::npos) {
        text.replace(at, node->scalar.size(), (folder / plainly(node->scalar).lexically_relative(root)).string());
        has_moved = true;
      }
    }
  }
  return has_moved ? text : settings.bytes;
}

}  // namespace

StationFiles gather_station_files(const Settings& settings, const std::string& bench,
                                  const std::filesystem::path& database) {
  FileGatherer gatherer{database};
  for (const auto& file : {settings.file, settings.logo_file, FilePath{bench}}) {
    if (!file.empty()) {
      gatherer.add(file);
    }
  }
  if (!settings.library.empty()) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator{settings.library}) {
      if (std::ranges::count(entry.path(), ".git") == 0) {
        gatherer.add(entry.path());
      }
    }
  }
  auto root = plainly(database).parent_path();
  for (const auto& [path, bytes] : gatherer.files) {
    while (!lies_below(path, root)) {
      root = root.parent_path();
    }
  }
  while (!settings.library.empty() && !lies_below(plainly(settings.library), root)) {
    root = root.parent_path();
  }
  const auto kept = [&](const FilePath& path) { return plainly(path).lexically_relative(root).string(); };
  StationFiles station{root.string(), kept(database), settings.file.empty() ? "" : kept(settings.file),
                       settings.library.empty() ? "" : kept(settings.library)};
  for (auto& [path, bytes] : gatherer.files) {
    station.files.push_back({kept(path), std::move(bytes), status(path).permissions()});
  }
  return station;
}

std::vector<std::filesystem::path> restore_station(const std::filesystem::path& backup,
                                                   const std::filesystem::path& folder, Existing existing) {
  const Store store{backup, Store::Open::to_read_seals};
  if (const auto checked = verify(store); !checked.problem.empty()) {
    throw InputError{{backup.string()},
                     coded("backup_not_sound", "this backup is not as it was sealed. `panelqc verify` says where.")};
  }
  auto station = files_in_backup(store);
  const auto into = (plainly(folder) / "").parent_path();
  const auto database = place_in(into, station.database.empty() ? "panelqc.db" : station.database, backup);
  InputErrors errors;
  for (const auto& file : {database.string(), database.string() + "-wal"}) {
    if (std::filesystem::exists(file)) {
      errors.add({{file}, coded("file_exists", "this file exists already. Nothing was written.")});
    }
  }
  for (auto& file : station.files) {
    if (file.path == station.settings) {
      file.bytes = with_paths_moved(file, station.root, into);
    }
    const auto path = place_in(into, file.path, backup);
    if (existing == Existing::refuse && exists(path) && read_file(path, most_bytes_kept) != file.bytes) {
      errors.add({{path.string()},
                  coded("file_differs", "this file differs from the backup's. Move it away, or give --replace.")});
    }
  }
  errors.throw_if_any();
  std::vector<FilePath> written;
  for (const auto& file : station.files) {
    write_file(written.emplace_back(into / file.path), file.bytes);
    permissions(written.back(), file.permissions);
  }
  if (!station.library.empty()) {
    create_directories(place_in(into, station.library, backup));
  }
  back_up(store, written.emplace_back(database));
  return written;
}

}  // namespace panelqc

#include "db/sqlite/file_guard.hpp"

#include <map>
#include <mutex>
#include <optional>

#include <sys/stat.h>

#include "core/base/errors.hpp"

namespace panelqc {
namespace {

using Inode = std::pair<dev_t, ino_t>;

std::optional<Inode> inode_of(const std::string& path) {
  struct stat found {};
  return ::stat(path.c_str(), &found) == 0 ? std::optional{Inode{found.st_dev, found.st_ino}} : std::nullopt;
}

}  // namespace

struct FileGuard::Watched {
  std::string path;
  std::mutex mutex;
  std::optional<Inode> file;  // From when it is first seen.
};

FileGuard::FileGuard(const std::filesystem::path& path) {
  static std::mutex mutex;
  static std::map<std::string, std::weak_ptr<Watched>> open_files;
  const std::scoped_lock lock{mutex};
  std::erase_if(open_files, [](const auto& entry) { return entry.second.expired(); });
  auto& known = open_files[absolute(path).string()];
  watched_ = known.lock();
  if (!watched_) {
    known = watched_ = std::make_shared<Watched>();
    watched_->path = absolute(path).lexically_normal().string();
  }
  require_in_place();
}

void FileGuard::require_in_place() const {
  const std::scoped_lock lock{watched_->mutex};
  const auto& path = watched_->path;
  const auto file = inode_of(path);
  if (watched_->file && file != watched_->file) {
    throw StationFault{coded("database_moved",
                             "{}: this database was deleted, moved or replaced while it was open, so no result can "
                             "reach it. Put it back, or restart the station.",
                             path)};
  }
  watched_->file = file;
}

}  // namespace panelqc

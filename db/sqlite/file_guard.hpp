#pragma once

#include <filesystem>
#include <memory>

namespace panelqc {

// Knows which file a database's name led to when this process opened it. SQLite would go on writing into one that has
// been deleted or replaced, and would mix its write-ahead log into the new one.
class FileGuard {
public:
  // Throws StationFault if this process has another file open under that name.
  explicit FileGuard(const std::filesystem::path& path);

  // Throws StationFault unless the name still leads to that file.
  void require_in_place() const;

private:
  struct Watched;

  std::shared_ptr<Watched> watched_;
};

}  // namespace panelqc

#pragma once

#include <list>
#include <map>

#include "core/yaml/source.hpp"

namespace panelqc {

struct SequenceFile {
  Source source;
  Node root;
};

// The files of one sequence. Each is parsed once, however often it is included.
class SequenceFiles {
public:
  const SequenceFile& add_first(SequenceFile file) { return files_.emplace_back(std::move(file)); }
  // The `chain` holds the files that are being included, with the innermost last. Throws InputError for a cycle, and
  // past the limits of depth and size.
  [[nodiscard]] const SequenceFile& included(const Node& reference, const std::vector<const SequenceFile*>& chain);

  [[nodiscard]] const std::list<SequenceFile>& all() const { return files_; }

private:
  const SequenceFile& parsed(const Source& source, const Node& reference);

  std::list<SequenceFile> files_;
  // Each included file, by the file that names it and the name that it is given.
  std::map<std::pair<const SequenceFile*, std::string>, const SequenceFile*> includes_;
  std::size_t bytes_read_{};
};

}  // namespace panelqc

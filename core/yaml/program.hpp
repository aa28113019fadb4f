#pragma once

#include "core/yaml/source.hpp"

namespace panelqc {

// A user's program, as a sequence or a bench file names it.
struct Program {
  std::string name;  // As it was written, for messages.
  std::vector<std::string> command;
  std::filesystem::path folder;  // It runs there.
  // Its own files. The text of each is its content, or the fingerprint of content that is not text.
  std::vector<Source> files;
};

// The words are the program and its arguments. The program is a file that counts from the folder of `from`, or else one
// of the system's, such as python3. Its own file is then the first argument that names one. `more_files` count as its
// own too. Throws InputError.
[[nodiscard]] Program read_program(const std::vector<Node>& words, const std::vector<Node>& more_files,
                                   const Source& from);

// Throws StationFault unless each of its files is on the disk as it was read, or as a lot has pinned it.
void require_unchanged(const Program& program);

}  // namespace panelqc

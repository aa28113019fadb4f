#pragma once

#include <functional>

#include "tests/support/process.hpp"

namespace panelqc::test {

// An input that is past a limit once it is unpacked or written out. `write` makes it, and returns what reads it.
struct Oversized {
  std::string name;
  std::function<Arguments(const Folder&)> write;
};

[[nodiscard]] const std::vector<Oversized>& oversized_inputs();

[[nodiscard]] std::string repeated(int count, const std::function<std::string(int)>& piece);

// `lot open` with that packing list.
[[nodiscard]] Arguments opening_with(const std::string& list);

}  // namespace panelqc::test

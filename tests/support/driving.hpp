#pragma once

#include "tests/support/benches.hpp"

namespace panelqc::test {

// What a driver made of its instrument's replies, by the names that the example replies use.
struct Understood {
  std::map<std::string, double> values;
  std::string identity;
  std::string mode;
  std::string fault;
};

// Makes each call of the instrument's role once, until one fails.
[[nodiscard]] Understood drive(Solo& solo);

}  // namespace panelqc::test

#pragma once

#include "core/record/record.hpp"

namespace panelqc {

// A mark on the map of an earlier run.
struct EarlierMark {
  std::string serial;
  Mark mark;
};

}  // namespace panelqc

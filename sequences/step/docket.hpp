#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/record/earlier_mark.hpp"
#include "sequences/step/expressions.hpp"

namespace panelqc {

// What the station knows of a run beyond its plan. A rehearsal has no serial and no earlier runs.
struct Docket {
  std::string serial;
  // Returns the marks on the maps of that title, from this slot's latest runs on other panels of the model.
  std::function<std::vector<EarlierMark>(const std::string& title)> marks_on_other_panels{
      [](const std::string& /*title*/) { return std::vector<EarlierMark>{}; }};
  // The run starts with these as its variables.
  Texts texts;
  Variables numbers;
  // If it is set, it is called before each step, and may wait for an engineer.
  std::function<void(const std::string& step, const Variables&, const Texts&)> pause;
};

}  // namespace panelqc

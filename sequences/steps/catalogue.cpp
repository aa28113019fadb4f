#include "sequences/steps/catalogue.hpp"

#include <algorithm>

namespace panelqc {

const StepKind& step_kind(std::string_view name) {
  return step_kinds().at(std::ranges::find(step_kinds(), name, &StepKind::name) - step_kinds().begin());
}

const KeyCatalogue& step_keys() {
  static const auto catalogue = [] {
    KeyCatalogue keys;
    for (const auto& kind : step_kinds()) {
      keys.add(kind.name, kind.keys, kind.key_family);
    }
    return keys;
  }();
  return catalogue;
}

}  // namespace panelqc

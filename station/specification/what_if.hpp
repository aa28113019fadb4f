#pragma once

#include "db/sqlite/store.hpp"
#include "metrology/specification/rejudging.hpp"

namespace panelqc {

// Judges the matching runs again by that panel file, and changes nothing. Unless the filter names a model, they are the
// runs of the file's own, or else of the nearest one that it extends and that has any.
[[nodiscard]] WhatIf what_if(const Store& store, const PanelSpec& panel, RunFilter filter);

}  // namespace panelqc

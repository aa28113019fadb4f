#pragma once

#include "formats/datasheet/sheet.hpp"

namespace panelqc {

// A file may have a chapter, a group of columns, or single rows for each of several models. This leaves only the lines
// and the columns of the one that is named. It throws InputError, with the models, if there are several and none is.
[[nodiscard]] std::vector<PrintedLine> lines_of_model(const Datasheet& sheet, const std::string& model);

}  // namespace panelqc

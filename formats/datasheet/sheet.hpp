#pragma once

#include <stop_token>

#include "core/base/files.hpp"
#include "formats/datasheet/pages/printed.hpp"

namespace panelqc {

inline constexpr std::size_t largest_datasheet = 100 * mebibyte;

struct Datasheet {
  std::string name;
  std::vector<PrintedLine> lines;
  std::vector<LeftOutRow> unread;  // The pages whose pictures could not be read.
};

// Reads a PDF, with OCR where its tables are pictures, or else a text. Throws InputError.
[[nodiscard]] Datasheet read_sheet(std::string_view bytes, const std::string& name, const std::stop_token& stop = {});

}  // namespace panelqc

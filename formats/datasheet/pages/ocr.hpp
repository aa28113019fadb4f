#pragma once

#include "formats/datasheet/pages/pdf_file.hpp"

namespace panelqc {

// The words that Tesseract sees on that page, which is `height` points high. Throws std::system_error if Tesseract is
// not installed.
[[nodiscard]] std::vector<PageWord> recognise_page(const PdfFile& pdf, int page, double height);

}  // namespace panelqc

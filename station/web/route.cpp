#include "station/web/route.hpp"

#include <fmt/format.h>

#include "core/base/encoding.hpp"
#include "core/base/files.hpp"

namespace panelqc {

TableFile uploaded_table(const Fields& fields, const std::string& key) {
  TableFile file{one_line(fields.text_or(key + "_name", replace_all(key, "_", " ")), "file's name"),
                 from_base64(fields.get(key).text()),
                 {fields.text_or("encoding", ""), fields.text_or("sheet", ""), fields.text_or("column", ""),
                  fields.text_or("decimal", "")}};
  if (file.bytes.size() > largest_table_file) {
    throw InputError{{file.name},
                     coded("file_too_large", "this file is over the limit of {} MiB.", largest_table_file / mebibyte)};
  }
  return file;
}

}  // namespace panelqc

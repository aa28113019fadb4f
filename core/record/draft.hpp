#pragma once

#include <map>

#include "core/panel/panel.hpp"

namespace panelqc {

// Where in the datasheet something stands.
struct Citation {
  int page{};
  std::string row;
  double height{};  // Where the row stands, as a share of the page from its top. A plain text has none.
  bool by_ocr{};
};

struct DraftedLimit {
  Key key;
  Limit limit;
  Citation from;
};

// Any other field of the panel file, with its value as YAML.
struct DraftedField {
  std::string value;
  Citation from;
};

struct LeftOutRow {
  Citation from;
  Message why;
};

// What could be read from a datasheet with confidence. A wrong value is far worse than a missing one.
struct Draft {
  std::string name;
  std::optional<Resolution> pixels;
  std::map<std::string, DraftedField> fields;  // Each is under its path, such as `method.warm_up`.
  std::vector<DraftedLimit> limits;
  std::vector<LeftOutRow> left_out;
  bool mentions_edid{};
};

// One line of a panel file that is being made, such as `limits.contrast`.
struct DraftEntry {
  std::string path;
  std::string value;
  Citation from;  // Its page is 0 if a person gave the value.
  bool is_confirmed{};
};

// What a whole file needs, and the draft lacks.
struct MissingValue {
  std::string path;
  Message question;
  std::string example;
};

}  // namespace panelqc

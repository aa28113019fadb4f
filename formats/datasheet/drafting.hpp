#pragma once

#include <set>

#include "formats/datasheet/draft.hpp"
#include "formats/datasheet/spec_tables.hpp"

// The parts of drafting, each of which knows one piece of the field's vocabulary.
namespace panelqc {

// A line with values. The label of a tall row, or of a group of rows, stands on the lines around it.
struct SpecRow {
  const SpecLine* line{};
  std::string nearby;  // The row's label, with the labels of the nearest lines that have no values.
  std::string unit;    // The row's own unit, or else one from those lines.
  bool is_taken{};

  [[nodiscard]] Citation citation() const { return line->printed->citation(); }
};

struct Candidate {
  std::string key;  // The key of a limit, or a name with a dot, such as `rails.vdd`, for a part of another section.
  Limit limit;
  Unit unit{};
  Citation from;
  std::map<std::string, std::string> method;  // What the row implies about the method.
};

// What is known of the whole sheet before its tables are read.
struct SheetFacts {
  std::optional<Resolution> pixels;
  std::optional<Size> active_area;
  int uniformity_points{};  // The count that its notes give, if they agree.
  bool is_oled{};
  bool has_led_driver{};
  std::set<std::string> pins;  // The names in its table of pins.
};

class TableReading {
public:
  TableReading(const SpecTable& read, const SheetFacts& of_sheet);

  void take(SpecRow& row, const std::string& key, Unit unit, std::map<std::string, std::string> method = {});
  void leave_out(SpecRow& row, const Message& why);
  // The labels from the row before those to the row after them, both excluded.
  [[nodiscard]] std::string labels_around(const SpecRow& first, const SpecRow& last) const;
  [[nodiscard]] std::span<const SpecLine> lines_around(const SpecRow& first, const SpecRow& last) const;

  const SpecTable* table;
  const SheetFacts* facts;
  std::vector<SpecRow> rows;
  std::vector<Candidate> candidates;
  std::vector<LeftOutRow> left_out;
};

// A name for the rows whose label fits the pattern.
struct LabelName {
  const char* pattern;
  const char* name;
};

// The first that fits counts. Empty if none does.
[[nodiscard]] std::string name_for(const std::string& label, std::span<const LabelName> names);

// These are called in this order, and each takes the rows that it recognises.
void read_colours(TableReading& reading);
void read_supplies(TableReading& reading);
void read_timings(TableReading& reading);
void read_outline(TableReading& reading);
void read_labelled_rows(TableReading& reading);
void read_viewing_angles(TableReading& reading);

// Gives a label that stands alone the value on the line beside it.
[[nodiscard]] std::vector<PrintedLine> with_tall_rows_joined(std::span<const PrintedLine> lines);
// Pixels, active area, bits, mode, interface and warm-up, which stand in other tables or in prose.
[[nodiscard]] SheetFacts read_general_facts(std::span<const PrintedLine> lines, Draft& draft);
// The outline, the weight and the absolute maxima, where they stand in a line that has no Min and Max over it.
[[nodiscard]] std::vector<Candidate> outline_in_prose(std::span<const PrintedLine> lines, const SheetFacts& facts);
[[nodiscard]] std::vector<Candidate> ratings_in_prose(std::span<const PrintedLine> lines);

// Removes the marks that stand among the figures of a size, such as (H), RGB and x3.
[[nodiscard]] std::string bare_figures(const std::string& plain);
// As the inside of a YAML map.
[[nodiscard]] std::string limit_yaml(const Limit& limit, Unit unit);

// These two make the draft's fields of the candidates whose names have a dot. The sheet agrees with itself on each.
using Agreed = std::map<std::string, Candidate>;
void draft_supplies(Agreed agreed, const SheetFacts& facts, Draft& draft);
void draft_timings(const Agreed& agreed, const SheetFacts& facts, Draft& draft);

}  // namespace panelqc

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/text.hpp"
#include "core/base/units.hpp"

namespace panelqc {

struct PanelSpec;

// Which of a datasheet's conditions a measurement depends on.
enum class Nature { other, optical, electrical, cosmetic };
enum class Better { either, less, more };
enum class DefectClass { critical, major, minor };

// As a key's pattern, this stands for the worst pattern that the panel's method names.
inline constexpr const char* the_worst_pattern = "the worst";

// A measurement that a panel file can limit. The step that measures it declares it.
struct Key {
  std::string name;
  Message label;
  Unit unit{};  // The key's values and limits are always in this unit.
  Nature nature{};
  Better better{};
  Limit real;                                    // Every real panel, good or bad, lies within these bounds.
  DefectClass defect_class{DefectClass::major};  // A lot may put the key into another class.
  std::string pattern;                           // The pattern that it must be measured on, if there is just one.
  int points{};                                  // How many points of a layout it compares.
  std::string rail;                              // The rail that a panel must have in order to limit it.
  // Says whether a panel has this key. Null means that all have. Where a panel neither has nor limits it, the name is
  // free for a sequence's own check.
  bool (*is_on)(const PanelSpec&){};
  std::string_view step;  // The catalogue fills this in.
  // Gives the limit of a key that takes it from other rows of the panel file.
  Limit (*implied_limit)(const PanelSpec&){};
};

// Keys whose names or units depend on the panel, such as `uniformity_9`.
struct KeyFamily {
  std::string_view names;  // A regular expression.
  std::optional<Key> (*member)(const std::string& name, const PanelSpec& panel){};
  std::string_view step;
};

class KeyCatalogue {
public:
  void add(std::string_view step, const std::vector<Key>& keys, KeyFamily family = {});

  // Finds a key in any letter case, and returns it as it is on that panel.
  [[nodiscard]] std::optional<Key> find(std::string_view name, const PanelSpec& panel) const;
  // A key of an engineer's own has its name as its label.
  [[nodiscard]] Message label_of(const std::string& name) const;
  [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }
  [[nodiscard]] const std::vector<KeyFamily>& families() const { return families_; }

private:
  std::vector<Key> keys_;
  std::vector<KeyFamily> families_;
};

[[nodiscard]] inline Key where_stated(Key key) {
  key.is_on = [](const PanelSpec&) { return false; };
  return key;
}

[[nodiscard]] inline std::vector<Key> only_on(bool (*has_them)(const PanelSpec&), std::vector<Key> keys) {
  for (auto& key : keys) {
    key.is_on = has_them;
  }
  return keys;
}

// For the declaration of a count of faults, which a good panel has none of.
[[nodiscard]] Key count_key(std::string name, std::string label, DefectClass defect_class = DefectClass::major);

}  // namespace panelqc

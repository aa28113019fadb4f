#pragma once

#include <span>

#include "core/yaml/yaml.hpp"

// What has changed between two versions of a file.
namespace panelqc {

// One thing that a file says, such as `limits.contrast.min` and `500`.
struct Clause {
  std::string place;
  std::string value;

  friend bool operator==(const Clause&, const Clause&) = default;
};

// The order of a map's keys is lost, unless they are grades or bins. That of a list is kept.
[[nodiscard]] std::vector<Clause> clauses_in(const Node& node, const std::string& place = {});
// Each line of a program is a clause, with the file's name as its place.
[[nodiscard]] std::vector<Clause> clauses_in_text(const std::string& name, std::string_view text);

struct Edit {
  std::string place;
  std::string was;  // It is empty for a clause that was added.
  std::string now;  // It is empty for a clause that was removed.
  bool is_wider{};  // It lets through a value that was kept out before.
};

[[nodiscard]] std::vector<Edit> edits_between(std::span<const Clause> before, std::span<const Clause> after);

}  // namespace panelqc

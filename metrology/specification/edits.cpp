#include "metrology/specification/edits.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/format.h>

namespace panelqc {
namespace {

// A bound that is gone, or that is no longer a number of the same kind, keeps nothing out.
bool widens(const Edit& edit) {
  const auto field = split(edit.place, '.').back();
  if (field == "decision") {
    return same_ignoring_case(edit.was, "guarded");
  }
  const auto unit = written_unit(edit.was).value_or(Unit::none);
  const auto number = [&](const std::string& text) -> std::optional<double> {
    try {
      return parse_quantity(text, unit);
    } catch (const InputError&) {
      return std::nullopt;
    }
  };
  if ((field != "min" && field != "max") || !number(edit.was)) {
    return false;
  }
  return !number(edit.now) ||
         (field == "min" ? number(edit.now) < number(edit.was) : number(edit.now) > number(edit.was));
}

// A clause that went and one that came at the same place are one edit.
void add_edits(std::span<const Clause> removed, std::span<const Clause> added, std::vector<Edit>& edits) {
  std::multimap<std::string_view, std::size_t> unpaired;
  for (const auto& clause : removed) {
    unpaired.emplace(clause.place, edits.size());
    edits.push_back({clause.place, clause.value});
  }
  for (const auto& clause : added) {
    const auto same = unpaired.lower_bound(clause.place);
    if (same != unpaired.end() && same->first == clause.place) {
      edits[same->second].now = clause.value;
      unpaired.erase(same);
    } else {
      edits.push_back({clause.place, "", clause.value});
    }
  }
}

// The clauses of the longest common subsequence are the ones that stayed.
void add_edits_around_what_stayed(std::span<const Clause> before, std::span<const Clause> after,
                                  std::vector<Edit>& edits) {
  std::vector common(before.size() + 1, std::vector<int>(after.size() + 1));
  for (auto i = before.size(); i-- > 0;) {
    for (auto j = after.size(); j-- > 0;) {
      common[i][j] = before[i] == after[j] ? common[i + 1][j + 1] + 1 : std::max(common[i + 1][j], common[i][j + 1]);
    }
  }
  std::vector<Clause> removed;
  std::vector<Clause> added;
  for (std::size_t i = 0, j = 0; i < before.size() || j < after.size();) {
    if (i < before.size() && j < after.size() && before[i] == after[j]) {
      add_edits(std::exchange(removed, {}), std::exchange(added, {}), edits);
      ++i;
      ++j;
    } else if (j == after.size() || (i < before.size() && common[i + 1][j] >= common[i][j + 1])) {
      removed.push_back(before[i++]);
    } else {
      added.push_back(after[j++]);
    }
  }
  add_edits(removed, added, edits);
}

}  // namespace

std::vector<Clause> clauses_in(const Node& node, const std::string& place) {
  if (node.children.empty()) {
    return {{place, node.is_scalar() ? node.scalar : "{}"}};
  }
  auto children = node.children;
  const bool are_ranks = place.starts_with("grades") || place.starts_with("bins");
  if (node.is_map() && !are_ranks) {
    std::ranges::sort(children, {}, [](const Node& entry) { return lower(entry.key); });
  }
  // A step such as `check` goes by the key that it gives.
  const auto* const key = node.is_map() ? node.find("key") : nullptr;
  const auto prefix = key != nullptr && key->is_scalar() ? fmt::format("{} {}", place, key->scalar) : place;
  std::vector<Clause> clauses;
  for (const auto& child : children) {
    auto inner = prefix;
    if (node.is_map()) {
      inner += (inner.empty() ? "" : ".") + (are_ranks ? child.key : lower(child.key));
    }
    std::ranges::move(clauses_in(child, inner), std::back_inserter(clauses));
  }
  return clauses;
}

std::vector<Clause> clauses_in_text(const std::string& name, std::string_view text) {
  std::vector<Clause> clauses;
  for (const auto line : split(text, '\n')) {
    if (!trim(line).empty()) {
      clauses.push_back({name, std::string{line}});
    }
  }
  return clauses;
}

std::vector<Edit> edits_between(std::span<const Clause> before, std::span<const Clause> after) {
  constexpr std::size_t most_pairs = 4'000'000;
  while (!before.empty() && !after.empty() && before.front() == after.front()) {
    before = before.subspan(1);
    after = after.subspan(1);
  }
  while (!before.empty() && !after.empty() && before.back() == after.back()) {
    before = before.first(before.size() - 1);
    after = after.first(after.size() - 1);
  }
  std::vector<Edit> edits;
  if (before.size() * after.size() <= most_pairs) {
    add_edits_around_what_stayed(before, after, edits);
  } else {
    add_edits(before, after, edits);
  }
  std::erase_if(edits, [](const Edit& edit) { return edit.was == edit.now; });
  for (auto& edit : edits) {
    edit.is_wider = widens(edit);
  }
  return edits;
}

}  // namespace panelqc

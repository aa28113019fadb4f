#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

struct DefectKind {
  std::string_view name;
  std::string_view key;
};

constexpr std::array defect_kinds = std::to_array<DefectKind>(
    {{"bright", "bright_dots"}, {"dark", "dark_dots"}, {"line", "line_defects"}, {"mura", "mura_defects"}});

// A kind or the start of one, and a place.
std::optional<Mark> parse_defect(std::string_view answer, Size area) {
  const auto text = lower(replace_all(answer, ", ", " "));
  const auto parts = words(text);
  if (parts.size() != 3) {
    return std::nullopt;
  }
  const auto* const kind =
      std::ranges::find_if(defect_kinds, [&](const DefectKind& k) { return k.name.starts_with(parts[0]); });
  const double x = parse_number(replace_all(parts[1], ",", ".")).value_or(-1);
  const double y = parse_number(replace_all(parts[2], ",", ".")).value_or(-1);
  const bool on_the_panel = x >= 0 && y >= 0 && x <= area.width.value && y <= area.height.value;
  return kind != defect_kinds.end() && on_the_panel
             ? std::optional{Mark{.x = x, .y = y, .label = std::string{kind->name}}}
             : std::nullopt;
}

// One defect shows on several patterns, so the same kind at the same place counts once.
void look_for_defects(Workbench& work, const Pattern& pattern, std::vector<Mark>& found) {
  constexpr double same_place = 1;
  const auto area = work.panel.active_area;
  work.optics.show(pattern);
  auto text = fmt::format(
      "On {}, type each defect as: bright, dark, line or mura, then x and y in mm from the top left. Enter alone goes "
      "on.",
      pattern.name);
  for (std::string answer;
       !(answer = work.person.ask({text, "defects", Answer::text, pattern.name}, work.stop)).empty();) {
    const auto defect = parse_defect(answer, area);
    text = defect ? "Any more?"
                  : fmt::format("That was not recorded. Type it as in: bright 120 45, within {} x {} mm.",
                                area.width.value, area.height.value);
    if (defect && std::ranges::none_of(found, [&](const Mark& seen) {
          return seen.label == defect->label && std::abs(seen.x - defect->x) < same_place &&
                 std::abs(seen.y - defect->y) < same_place;
        })) {
      found.push_back(*defect);
      work.journal.note(
          {NoteKind::defect, defect->label,
           fmt::format("at {}, first seen on {}", to_string(Position{{defect->x}, {defect->y}}), pattern.name)});
      work.journal.commit();
    }
  }
}

Findings run_defects(Workbench& work) {
  auto map = panel_map(TraceKind::defect_map, "Defects", work.panel);
  for (const auto& pattern : {Pattern::black(), Pattern::white(), Pattern::red(), Pattern::green(), Pattern::blue(),
                              Pattern::grey(work.panel.method.crosstalk_level, work.panel.max_level())}) {
    look_for_defects(work, pattern, map.marks);
  }
  Findings findings;
  for (const auto& kind : defect_kinds) {
    findings.values.push_back(
        {std::string{kind.key}, static_cast<double>(std::ranges::count(map.marks, kind.name, &Mark::label))});
  }
  findings.values.push_back({"total_dots", findings.values[0].value + findings.values[1].value});
  findings.traces.push_back(std::move(map));
  return findings;
}

Step make_defects(const Fields& /*arguments*/, Setup& /*setup*/) {
  Step step{.title = "defects",
            .roles = {Role::generator},
            .yields = {"total_dots"},
            .estimate = 1min,
            .has_side_effects = true,
            .run = run_defects};
  for (const auto& kind : defect_kinds) {
    step.yields.emplace_back(kind.key);
  }
  return step;
}

}  // namespace

StepKind defects_kind() { return {.name = "defects", .make = make_defects}; }

}  // namespace panelqc

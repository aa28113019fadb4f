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

std::vector<Value> counts_of(const std::vector<Mark>& marks, const std::string& detail) {
  std::vector<Value> counts;
  counts.reserve(defect_kinds.size() + 1);
  for (const auto& kind : defect_kinds) {
    counts.push_back(
        {std::string{kind.key}, static_cast<double>(std::ranges::count(marks, kind.name, &Mark::label)), detail});
  }
  counts.push_back({"total_dots", counts[0].value + counts[1].value, detail});
  return counts;
}

// One defect shows on several patterns, so the same kind at the very same place counts once. Any other place is
// another defect, however near: neighbouring dots are a tenth of a millimetre apart, and standards count them.
// Returns what to tell the operator.
std::string take_answer(Workbench& work, const std::string& answer, const Pattern& pattern, std::vector<Mark>& found) {
  const auto area = work.panel.active_area;
  const auto place = [](const Mark& mark) { return "at " + to_string(Position{{mark.x}, {mark.y}}); };
  if (same_ignoring_case(answer, "back") && !found.empty()) {
    work.journal.keep(Note{NoteKind::withdrawn, found.back().label, verbatim(place(found.back()))});
    found.pop_back();
    return "The last defect was taken back. Any more?";
  }
  const auto defect = parse_defect(answer, area);
  if (!defect) {
    return fmt::format("That was not recorded. Type it as in: bright 120 45, within {} x {} mm.", area.width.value,
                       area.height.value);
  }
  const auto within = [&](double distance) {
    return std::ranges::any_of(found, [&](const Mark& seen) {
      return seen.label == defect->label && std::hypot(seen.x - defect->x, seen.y - defect->y) < distance;
    });
  };
  if (within(0.01)) {
    return "That one is recorded already. For a dot next to it, add 0.1 to its place. Any more?";
  }
  const bool has_neighbour = within(2);
  found.push_back(*defect);
  work.journal.keep(Note{NoteKind::defect, defect->label,
                         verbatim(fmt::format("{}, first seen on {}", place(*defect), pattern.name))});
  return has_neighbour
             ? "That counts as another defect, next to an earlier one. If it is the same, type back. Any more?"
             : "Any more?";
}

void look_for_defects(Workbench& work, const Pattern& pattern, Seconds least_viewing, std::vector<Mark>& found) {
  work.optics.show(pattern);
  Question question{fmt::format("On {}, type each defect as: bright, dark, line or mura, then x and y in mm from the "
                                "top left. Enter alone goes on.",
                                pattern.name),
                    topic::defects, Answer::text, pattern.name, least_viewing};
  for (std::string answer; !(answer = work.person.ask(question, work.stop)).empty();) {
    question.text = take_answer(work, answer, pattern, found);
    question.least_viewing = 0s;
    work.so_far = counts_of(found, "at least this: the search was cut short");
    work.journal.commit();
  }
}

Findings run_defects(Seconds least_viewing, Workbench& work) {
  auto map = panel_map(TraceKind::defect_map, "Defects", work.panel);
  for (const auto& pattern : {Pattern::black(), Pattern::white(), Pattern::red(), Pattern::green(), Pattern::blue(),
                              Pattern::grey(work.panel.method.crosstalk_level, work.panel.max_level())}) {
    look_for_defects(work, pattern, least_viewing, map.marks);
  }
  return {.values = counts_of(map.marks, ""), .traces = {map}};
}

Step make_defects(const Fields& arguments, PlanningContext& /*planning*/) {
  const auto least_viewing = arguments.find("look") != nullptr ? read_duration(arguments.get("look")) : Seconds{2s};
  Step step{.title = "defects",
            .roles = {Role::generator},
            .yields = {"total_dots"},
            .estimate = 1min,
            .has_side_effects = true,
            .asks_operator = true,
            .run = std::bind_front(run_defects, least_viewing)};
  for (const auto& kind : defect_kinds) {
    step.yields.emplace_back(kind.key);
  }
  return step;
}

}  // namespace

StepKind defects_kind() {
  return {.name = "defects",
          .purpose = "Shows plain patterns, asks the operator for the defects on each, and draws their map.",
          .arguments = {{"look", "How long each pattern shows before it can be answered. The default is 2 s."}},
          .keys = {{"bright_dots", "Bright dots", Unit::none, Nature::cosmetic, Better::less, between(0, 1000),
                    DefectClass::minor},
                   {"dark_dots", "Dark dots", Unit::none, Nature::cosmetic, Better::less, between(0, 1000),
                    DefectClass::minor},
                   {"total_dots", "Dots in all", Unit::none, Nature::cosmetic, Better::less, between(0, 1000),
                    DefectClass::minor},
                   {"line_defects", "Line defects", Unit::none, Nature::cosmetic, Better::less, between(0, 1000),
                    DefectClass::major},
                   {"mura_defects", "Mura", Unit::none, Nature::cosmetic, Better::less, between(0, 1000),
                    DefectClass::minor}},
          .make = make_defects,
          .only_if_written = true};
}

}  // namespace panelqc

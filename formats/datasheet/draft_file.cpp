#include "formats/datasheet/draft_file.hpp"

#include <algorithm>

#include "core/yaml/yaml.hpp"
#include "formats/datasheet/drafting.hpp"

namespace panelqc {
namespace {

// Somebody else's text must stay on its line.
std::string on_one_line(std::string text) {
  std::ranges::replace_if(text, is_control, ' ');
  for (const auto* line_break : {"\u0085", "\u2028", "\u2029"}) {
    text = replace_all(text, line_break, " ");
  }
  return text;
}

std::string cited(const Citation& from) {
  return fmt::format("page {}{}: {}", from.page, from.by_ocr ? ", by OCR" : "", on_one_line(from.row));
}

std::string section_of(const DraftEntry& entry) {
  return contains(entry.path, ".") ? std::string{split(entry.path, '.').front()} : "";
}

// Any other section comes last.
std::pair<std::ptrdiff_t, std::string> place_of(const DraftEntry& entry) {
  static const Names order{"interface", "pixels",         "active_area", "bits",        "mode",
                           "",          "limits",         "method",      "rails",       "pins",
                           "backlight", "power_sequence", "timing",      "timing_table"};
  const auto section = section_of(entry);
  const auto own = std::ranges::find(order.begin(), order.begin() + 5, entry.path) - order.begin();
  return {own < 5 ? own : std::ranges::find(order, section) - order.begin(), section};
}

void require_one_value(const DraftEntry& entry) {
  const Location where{entry.path};
  if (!says(entry.path, R"(^[a-z][a-z0-9_]{0,40}(\.[a-z][a-z0-9_]{0,40})?$)")) {
    throw InputError{
        {"path"},
        coded("not_a_path", "{} is no field of a panel file. Write it like limits.contrast.", quote(entry.path))};
  }
  try {
    if (on_one_line(entry.value) == entry.value &&
        parse_yaml("[" + entry.value + "]", entry.path).items().size() == 1) {
      return;
    }
  } catch (const InputError& error) {
    throw InputError{where, error.cause()};
  }
  throw InputError{
      where, coded("not_one_value", "this must be one value. Write a number with a decimal point, and with no comma.")};
}

std::string pages_yaml(std::span<const DraftEntry> entries) {
  std::map<int, Names> pages;
  for (const auto& entry : entries) {
    if (section_of(entry) == "limits" && entry.from.page > 0) {
      pages[entry.from.page].push_back(split(entry.path, '.').back());
    }
  }
  // A text with no page breaks is all on page 1, which would be no citation.
  if (pages.empty() || (pages.size() == 1 && pages.contains(1))) {
    return {};
  }
  std::string text = "\npages:\n";
  for (const auto& [page, keys] : pages) {
    text += fmt::format("  {}: [{}]\n", page, fmt::join(keys, ", "));
  }
  return text;
}

std::string unconfirmed_yaml(std::span<const DraftEntry> entries) {
  std::string list;
  for (const auto& entry : entries) {
    if (entry.from.by_ocr && !entry.is_confirmed) {
      list += fmt::format("  - {}\n", entry.path);
    }
  }
  return list.empty()
             ? ""
             : "\n# OCR misreads digits. Take each of these off the list once you have compared it.\nunconfirmed:\n" +
                   list;
}

}  // namespace

std::vector<DraftEntry> entries_of(const Draft& draft) {
  std::vector<DraftEntry> entries;
  entries.reserve(draft.fields.size() + draft.limits.size() + 1);
  for (const auto& [path, field] : draft.fields) {
    entries.push_back({path, field.value, field.from});
  }
  if (!draft.mentions_edid) {
    entries.push_back({"edid", "none"});
  }
  for (const auto& [key, limit, from] : draft.limits) {
    entries.push_back({"limits." + key.name, "{" + limit_yaml(limit, key.unit) + "}", from});
  }
  std::ranges::stable_sort(entries, {}, place_of);
  return entries;
}

std::vector<MissingValue> missing_from(std::span<const DraftEntry> entries) {
  const auto value_of = [&](std::string_view path) {
    const auto found = std::ranges::find(entries, path, &DraftEntry::path);
    return found != entries.end() ? found->value : "";
  };
  std::vector<MissingValue> wanted{
      {"pixels", coded("ask_pixels", "How many pixels has it across, and down?"), "[800, 480]"},
      {"active_area", coded("ask_area", "How wide and how high is the active area?"), "[154 mm, 86 mm]"},
      {"bits", coded("ask_bits", "How many bits has each colour: 6, 8 or 10?"), "8"},
      {"rails.vdd", coded("ask_vdd", "What supplies the logic? Give the typical voltage and the absolute maximum."),
       "{typ: 3.3 V, abs_max: 4 V}"},
      {"rails.vled", coded("ask_vled", "What supplies the light? For bare LEDs, give the voltage of a whole string."),
       "{typ: 9.6 V, max: 10.5 V}"},
      {"backlight.drive",
       coded("ask_drive",
             "Has the backlight a driver of its own (led_driver), is it bare LEDs (constant_current), or is there "
             "none? A fixed voltage burns bare LEDs."),
       "constant_current"}};
  if (value_of("backlight.drive") != "none") {
    wanted.push_back({"mode",
                      coded("ask_mode", "With no drive, is it normally_white (TN) or normally_black (IPS and VA)?"),
                      "normally_black"});
  }
  if (value_of("backlight.drive").empty() || value_of("backlight.drive") == "constant_current") {
    wanted.push_back({"backlight.current",
                      coded("ask_current", "For bare LEDs, what current do all the strings take together?"), "120 mA"});
  }
  Names further;
  for (const auto& entry : entries) {
    if (section_of(entry) == "rails" && entry.path != "rails.vdd" && entry.path != "rails.vled") {
      further.push_back(split(entry.path, '.').back());
    }
  }
  // The example has the usual order of a panel with gate rails.
  const Names usual{"iovcc", "vci", "avdd", "vgl", "vgh", "vcom"};
  std::ranges::stable_sort(further, {}, [&](std::string_view rail) { return std::ranges::find(usual, rail); });
  if (!further.empty()) {
    wanted.push_back({"power_sequence.up",
                      coded("ask_order", "In which order does the datasheet's drawing switch these on?"),
                      fmt::format("[vdd, {}, video, vled]", fmt::join(further, ", "))});
  }
  std::erase_if(wanted, [&](const MissingValue& each) { return !value_of(each.path).empty(); });
  return wanted;
}

PanelText panel_text(const std::string& name, std::span<const DraftEntry> entries, FileState state) {
  PanelText text{fmt::format("panel: '{}'\n", replace_all(on_one_line(name), "'", "''"))};
  if (state == FileState::draft) {
    text.yaml += "draft: true  # Take this line out once you have done so. Until then the file powers no real bench.\n";
  }
  std::vector<DraftEntry> sorted{entries.begin(), entries.end()};
  std::ranges::stable_sort(sorted, {}, place_of);
  std::string section;
  for (const auto& entry : sorted) {
    require_one_value(entry);
    if (section_of(entry) != section) {
      section = section_of(entry);
      text.yaml += fmt::format("\n{}:\n", section);
    }
    text.paths[static_cast<int>(std::ranges::count(text.yaml, '\n')) + 1] = entry.path;
    text.yaml += fmt::format("{}{}: {}{}\n", section.empty() ? "" : "  ", split(entry.path, '.').back(), entry.value,
                             entry.from.page > 0 ? "  # " + cited(entry.from) : "");
  }
  if (std::ranges::count(sorted, "limits", section_of) == 0) {
    text.yaml += "\nlimits:\n";
  }
  text.yaml += pages_yaml(sorted) + unconfirmed_yaml(sorted);
  return text;
}

std::string draft_yaml(const Draft& draft) {
  const auto entries = entries_of(draft);
  auto text =
      "# Drafted from a datasheet. Compare each line with the row that it came from, and add what is missing.\n" +
      panel_text(draft.name, entries, FileState::draft).yaml +
      "\n# Read the notes under the optical table for the maker's method: points, formulas and patterns.\n";
  for (const auto& [path, question, example] : missing_from(entries)) {
    text += fmt::format("# {}: was not found. {} An example is {}\n", path, question, example);
  }
  if (!draft.left_out.empty()) {
    text += "\n# These rows were left out.\n";
  }
  for (const auto& [from, why] : draft.left_out) {
    text += fmt::format("#   {}  <- {}\n", cited(from), why);
  }
  return text;
}

}  // namespace panelqc

#include <algorithm>

#include "core/panel_file/panel_sections.hpp"

namespace panelqc {
namespace {

struct StandIn {
  std::string path;
  std::string value;
};

Message in_words(const StandIn& stand_in) {
  return coded("stand_in", "The panel file has no {}, so {} stands in.", stand_in.path, stand_in.value);
}

bool has_path(const Node& root, std::string_view path) {
  const auto* node = &root;
  for (const auto key : split(path, '.')) {
    node = node->is_map() ? node->find(key) : nullptr;
    if (node == nullptr || node->is_null()) {
      return false;
    }
  }
  return true;
}

bool has_no_backlight(const Node& draft) {
  const auto* const backlight = draft.find("backlight");
  const auto* const drive = has_path(draft, "backlight.drive") ? backlight->find("drive") : backlight;
  return drive != nullptr && same_ignoring_case(drive->scalar, "none");
}

// The usual order needs no stand-in where there are only VDD and VLED.
std::optional<StandIn> order_for(const Node& draft) {
  Names further;
  for (const auto* section : {"rails", "pins"}) {
    for (const auto& entry :
         has_path(draft, section) ? std::span{draft.find(section)->children} : std::span<const Node>{}) {
      if (is_identifier(entry.key) && lower(entry.key) != signals::vdd && lower(entry.key) != signals::vled) {
        further.emplace_back(entry.key);
      }
    }
  }
  if (has_path(draft, "bus")) {
    further.emplace_back(signals::init);
  }
  if (further.empty()) {
    return std::nullopt;
  }
  return StandIn{"power_sequence.up", fmt::format("[vdd, {}, video, vled]", fmt::join(further, ", "))};
}

Node tree_of(const StandIn& stand_in, const std::string& file) {
  const auto depth = static_cast<std::size_t>(std::ranges::count(stand_in.path, '.')) + 1;
  return parse_yaml(
      fmt::format("{{{}: {}{}", replace_all(stand_in.path, ".", ": {"), stand_in.value, std::string(depth, '}')), file);
}

}  // namespace

Node with_stand_ins(const Node& draft, std::vector<Message>& named) {
  std::vector<StandIn> usual{
      {"pixels", "[1920, 1080]"}, {"active_area", "[344 mm, 194 mm]"}, {"bits", "8"}, {"rails.vdd.typ", "3.3 V"}};
  if (!has_path(draft, "rails.vled.max")) {
    usual.push_back({"rails.vled.typ", "12 V"});
  }
  if (!has_no_backlight(draft)) {
    usual.insert(usual.end(), {{"mode", "normally_black"}, {"backlight.drive", "led_driver"}});
  }
  if (const auto order = order_for(draft)) {
    usual.push_back(*order);
  }
  Node whole{.kind = Node::Kind::map};
  for (const auto& stand_in : usual) {
    if (!has_path(draft, stand_in.path)) {
      overlay(whole, tree_of(stand_in, draft.where.file.text()));
      named.push_back(in_words(stand_in));
    }
  }
  auto given = draft;
  std::erase_if(given.children, [](const Node& section) { return section.is_null() && section.key != "limits"; });
  overlay(whole, given);
  return whole;
}

std::vector<Message> stand_ins_of_rails(const PanelSpec& panel) {
  std::vector<Message> named;
  for (const auto& rail : panel.rails) {
    if (rail.is_bound_assumed) {
      named.push_back(rail.sets_current ? in_words({"rails.vled.max", to_string(rail.nominal)})
                                        : in_words({fmt::format("rails.{}.current_limit", rail.name),
                                                    to_string(rail.current_limit)}));
    }
  }
  return named;
}

}  // namespace panelqc

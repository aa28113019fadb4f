#include "core/panel/shape.hpp"

#include <algorithm>

#include "core/panel/decision.hpp"
#include "core/panel/keys.hpp"
#include "core/panel/panel.hpp"

namespace panelqc {

Shape Shape::choice(std::string_view key, Names words) {
  Shape shape{key};
  shape.choices = std::move(words);
  return shape;
}

Shape Shape::list(std::string_view key, std::vector<Shape> inner) {
  Shape shape{key, std::move(inner)};
  shape.is_list = true;
  return shape;
}

std::vector<Shape> Shape::each(const Names& names, const std::vector<Shape>& inner) {
  std::vector<Shape> shapes;
  std::ranges::transform(names, std::back_inserter(shapes), [&](std::string_view key) { return Shape{key, inner}; });
  return shapes;
}

const Shape& Shape::operator[](std::string_view key) const {
  return children.at(std::ranges::find(children, key, &Shape::name) - children.begin());
}

const Shape& panel_shape() {
  static const auto shape = [] {
    const auto keys = [](const Names& names) { return Shape::each(names); };
    const auto range = keys({"min", "typ", "max"});
    auto limited = key_names();
    limited.emplace_back("^uniformity_[0-9]+$");
    const std::vector<Shape> scan{"total", "front_porch", "sync", Shape::choice("polarity", {"negative", "positive"})};
    return Shape{
        "panel",
        {"panel",
         "extends",
         "maker",
         "pixels",
         "active_area",
         "bits",
         Shape::choice("mode", {"normally_white", "normally_black"}),
         {"limits", Shape::each(limited, keys({"min", "typ", "max", "tolerance"}))},
         {"method",
          {"warm_up",
           "edge_margin",
           "crosstalk_level",
           Shape::choice("rise", {"white_to_black", "black_to_white"}),
           Shape::choice("worst_pattern", {"black", "white"}),
           "luminance_points",
           Shape::choice("uniformity", {"max_over_min", "min_over_max_percent"}),
           "view_contrast",
           {"room_temperature", range}}},
         {"rails", Shape::each(rail_names(), keys({"min", "typ", "max", "abs_max", "current_limit", "ripple"}))},
         {"backlight",
          {Shape::choice("drive", {"led_driver", "constant_current", "inverter"}),
           "current",
           "condition",
           {"logic_high", range},
           {"pwm_frequency", range},
           {"pwm_duty", range},
           {"low_duty", keys({"under", "frequency_under"})}}},
         {"power_sequence", Shape::each(interval_names(), keys({"label", "min", "max"}))},
         {"timing", {"pixel_clock", {"horizontal", scan}, {"vertical", scan}}},
         {"timing_table",
          {"channels",
           {"frame_rate", range},
           {"clock", range},
           {"horizontal_total", range},
           {"vertical_total", range}}},
         Shape::list("edid", keys({"manufacturer", "product_code", "text"})),
         "layouts",
         "pixel_pitch",
         {"edid_colours", keys({"red", "green", "blue", "white"})},
         {"other_rows", keys({"applied", "out_of_reach"})},
         "example",
         Shape::choice("decision", decision_names()),
         {"label", keys({"pattern", "ppid"})}}};
  }();
  return shape;
}

}  // namespace panelqc

#include "core/panel/panel_shape.hpp"

#include "core/panel/decision.hpp"
#include "core/panel/environment.hpp"
#include "core/panel/power_order.hpp"

namespace panelqc {
namespace {

Shape range_field(std::string_view name, const std::string& meaning) {
  return {name, meaning, Shape::each({"min", "typ", "max"})};
}

Shape method_shape() {
  return {
      "method",
      "How the maker measures.",
      {{"warm_up", "How long the backlight is on before an optical measurement. The default is 30 min."},
       {"edge_margin", "How far the outer of the 13 points lie from the edge. The default is 10 mm."},
       {"grid_margin", "How far the outer of the 9 points lie from the edge. The default is 1/6 of each side."},
       {"contrast_points", "The count of points whose contrasts are averaged. The default is 1, the centre."},
       {"crosstalk_level", "The grey level for cross-talk, in the panel's own bits. The default is mid-grey."},
       {"crosstalk_boxes", "The colour of the box, or a list of them of which the worst counts. The default is black."},
       {"crosstalk_box_size", "The box's part of each side, or `[width, height]`. The default is 1/2."},
       {"crosstalk_inside", "With `true`, the box is the grey, that colour surrounds it, and its centre is read."},
       {"crosstalk_points", "A list of positions. The default is 1/8 in from the middle of each edge."},
       {"grey_levels", "The levels between which `grey_to_grey` averages. The default is 1/4, 1/2 and 3/4 of white."},
       {"grey_gap", "It leaves out changes between levels that are fewer places apart in that list. The default is 1."},
       {"flicker_pattern", "A colour's name, or the arguments of `show`. The default is the grey for cross-talk."},
       Shape::choice("gamut_space", "CIE 1931 x and y (the default), or CIE 1976 u′ and v′.", {"xy", "uv"}),
       Shape::choice("gamut",
                     "The whole area of the panel's triangle (the default), or its part inside the standard's.",
                     {"area", "coverage"}),
       {"screen_spot",
        "The side of the square over which `whole_screen` averages. The default is 5 mm, and the least 1 mm."},
       {"screen_margin", "The border that `whole_screen` leaves out. The default is 2 mm."},
       {"sticking_time", "How long `image_sticking` shows its chessboard. The default is 30 min."},
       {"sticking_rest", "How long the grey then stands before it is measured. The default is 10 s."},
       {"view_angle", "The angle at which `contrast_left` and its like are limited."},
       Shape::choice("rise", "Which change the maker calls rising. The default is the first.",
                     {"white_to_black", "black_to_white"}),
       {"patterns",
        "Further patterns by name, each with the arguments of `show`. The key `idd_NAME` limits VDD's current on one.",
        {{"*"}}},
       {"worst_pattern",
        "The pattern for current draw: a colour's name, or the arguments of `show`. The default is black on a normally "
        "white panel, and otherwise white."},
       {"luminance_points", "The count of points that `white_luminance` averages. The default is 5."},
       Shape::choice("uniformity", "The formula for uniformity. The default is the first.",
                     {"max_over_min", "min_over_max_percent", "deviation_percent", "min_over_mean_percent"}),
       {"view_contrast", "The contrast at which a viewing angle ends. The default is 10."},
       range_field("room_temperature", "Outside it, a run has a deviation. The default is 23 to 27 °C.")}};
}

Shape rails_shape() {
  return {"rails",
          "The supplies, by name. `vdd` is the logic's main supply and `vled` the backlight's, and both are required.",
          {{"*",
            "",
            {{"min", "The low end of the operating range."},
             {"typ",
              "What the station applies. It is required, unless bare LEDs have a `max`. On a further rail it may be "
              "negative."},
             {"max", "The high end of the operating range."},
             {"abs_max",
              "The absolute maximum, with the rail's sign. `vdd` requires it. Otherwise the default is the end of the "
              "operating range."},
             {"current_limit",
              "What the supply is limited to. The default is twice the most that the limits allow, or three times a "
              "typical value but no more than 2 A over it, or 1 A. On a further rail with no limit on its current, 20 "
              "mA stands in."},
             {"ripple", "The most that the datasheet allows, peak to peak."}}}}};
}

Shape touch_shape() {
  return {"touch",
          "Its touch sensor. For one with nothing to state, write `touch: {}`.",
          {{"area", "`[width, height]` that its coordinates span, centred on the active area, which is the default."},
           {"firmware", "The version that its controller must report."},
           {"supply", "Its own rail, with the fields of any rail. The bench calls it `touch`.",
            Shape::each(rails_shape()["*"].keys())}}};
}

Shape self_test_shape() {
  return {"self_test",
          "The pin that makes it show colours by itself. The bench calls it `self_test`.",
          {range_field("high", "Its high level. The default is from VDD's minimum to its absolute maximum."),
           {"colours", "Those that it must show. The default is white, black, red, green and blue."},
           {"cycle", "The longest that it takes to show them all. The default is 15 s."}}};
}

Shape backlight_shape() {
  return {"backlight",
          "How the backlight is driven.",
          {Shape::choice("drive",
                         "By a driver on the panel (the default), as bare LED strings, or through the fixture's "
                         "inverter. An OLED has `none`, and its `vled` is the supply of its pixels, such as ELVDD.",
                         {"led_driver", "constant_current", "inverter", "none"}),
           {"current", "For bare LED strings, the current of all of them together."},
           {"strings", "In place of `current`, the count of parallel strings."},
           {"current_per_string", "The current of each of them."},
           {"condition", "A line of text for the report."},
           {"adapts", "`true` if it dims by the picture, and the datasheet's contrast is measured so."},
           range_field("logic_high", "The high level of the enable and PWM inputs."),
           range_field("pwm_frequency", "The frequencies at which it may be dimmed."),
           range_field("pwm_duty", "The duties to which it may be dimmed."),
           {"low_duty", "Under that duty, the PWM must be slower than that frequency.",
            Shape::each({"under", "frequency_under"})}}};
}

Shape bus_shape() {
  return {
      "bus",
      "The way to a controller that must be initialised. Bytes are in hex, as in `3A 55`.",
      {Shape::choice("kind", "It is required. A `bridge` is any bus that an instrument with a driver file reaches.",
                     {"i2c", "spi", "spi_9bit", "bridge"}),
       {"address", "The controller's 7-bit address on I2C, in hex."},
       {"speed", "The SPI clock. The default is 1 MHz."},
       {"spi_mode", "From 0, the default, to 3."},
       {"dummy_bits", "The clocks between an SPI command and its answer. The default is 0."},
       {"identity", "Each command that is read before the initialisation, with the bytes that it must give.", {{"*"}}},
       {"init", "The commands and the waits, such as `wait: 120 ms`, of the event `init` in the power sequence."},
       {"sleep", "The same for switching off."},
       {"volatile", "The commands that a sequence may write freely, since the panel forgets them."},
       {"one_time", "The commands that burn one-time memory. No other part of the file can have them."}}};
}

Shape power_sequence_shape() {
  const auto times = Shape::each({"label", "min", "max"});
  const auto events = [&](std::string_view name, const std::string& meaning, std::string_view ramp) {
    return Shape::list(name, meaning,
                       {{"*",
                         "",
                         {{"min", "The least time since the event before."},
                          {"max", "The greatest time since the event before."},
                          {"after", "An earlier event to count from instead."},
                          {"label", "The datasheet's name for that time, such as T2."},
                          {ramp, "The signal's own ramp, between 10 and 90 %.", times}}}});
  };
  Shape shape{"power_sequence",
              "The order and the times of switching on and off.",
              {events("up", "The rails, the pins, `video` and any `init`, in the order of switching on.", "rise"),
               events("down", "The same for switching off. The default is the reverse of `up`.", "fall")}};
  for (const auto& usual : usual_intervals()) {
    shape.children.push_back({usual.name, describe(usual.in(usual_power_order())).text + ".", times});
  }
  return shape;
}

Shape timing_shape() {
  auto scan = Shape::each({"total", "front_porch", "sync"});
  scan.push_back(Shape::choice("polarity", "", {"negative", "positive"}));
  return {"timing",
          "The video timing to send. Without it, the panel's EDID is read once VDD is up, or a panel with none gets "
          "its pixels at 60 Hz.",
          {{"pixel_clock", "For all channels together."},
           {"horizontal", "In pixels.", scan},
           {"vertical", "In lines.", scan}}};
}

}  // namespace

const Shape& panel_shape() {
  static const Shape rank{"*", "", Shape::each({"*"}, Shape::each({"min", "max"}))};
  static const Shape shape{
      "panel",
      "A panel file holds what a datasheet says.",
      {{"panel", "The model's name. It is required."},
       {"extends", "A shipped panel or another file, which this one changes."},
       {"maker", "The maker's name."},
       {"draft", "`true` until a person has checked the file. A draft powers no real bench."},
       {"unconfirmed", "The values that were read from a picture. The file stays a draft while this lists any."},
       {"standard", "A shipped cosmetic standard, or a standard file."},
       Shape::choice("interface", "The video input. With one of the last three, the default is `edid: none`.",
                     {"lvds", "edp", "vbyone", "rgb", "mipi", "spi"}),
       {"pixels", "`[width, height]`. It is required."},
       {"active_area", "`[width, height]`, as lengths. It is required."},
       {"bits", "The bits of each colour: 6, 8 or 10. It is required."},
       Shape::choice("mode", "What the panel shows with no drive. A panel with a backlight requires it.",
                     {"normally_white", "normally_black"}),
       {"limits",
        "The limits, by key. It is required. Fields of `method` can stand beside the limit that they are for. A key of "
        "your own, which a program or a `check` gives, must state its `unit`, which may be `none`.",
        Shape::each({"*"}, Shape::each({"min", "typ", "max", "tolerance", "method", "unit"}))},
       {"grades", "The grades of the panels that pass, from the best. Each has limits by key.", {rank}},
       {"bins", "Sets of bins for matching, by name. Each set is written like `grades`.", {{"*", "", {rank}}}},
       method_shape(),
       rails_shape(),
       {"pins",
        "Logic inputs such as a reset, by name. Each has the range of its high level, and `max` is required.",
        {range_field("*", "")}},
       backlight_shape(),
       bus_shape(),
       power_sequence_shape(),
       timing_shape(),
       touch_shape(),
       self_test_shape(),
       environment_shape(),
       {"timing_table",
        "The datasheet's table of video timings. The clock and the horizontal counts are per channel.",
        {{"channels", "The count of LVDS channels. The default is 1."},
         range_field("frame_rate", "The step `frame_rates` tries both ends."),
         range_field("clock", "The pixel clock."),
         range_field("horizontal_total", "Active and blanking, in clocks."),
         range_field("vertical_total", "Active and blanking, in lines.")}},
       Shape::list("edid",
                   "The identities that are accepted, or `none` for a panel with no EDID. Without it the model is not "
                   "checked, which is a deviation.",
                   Shape::each({"manufacturer", "product_code", "text"})),
       {"layouts", "Lists of positions, by their count. Those of 1, 5, 9 and 13 points are built in."},
       {"pixel_pitch", "`[width, height]`. It is only compared with the active area."},
       {"edid_colours", "`[x, y]` of each. They are only compared with the limits.",
        Shape::each({"red", "green", "blue", "white"})},
       {"pages",
        "For the supplier's report: each page or section of the datasheet, with the keys whose limits stand on it.",
        {{"*"}}},
       {"other_rows",
        "The rest of the datasheet, for `spec --coverage`: a reason, and under it each row with its value.",
        Shape::each({"applied", "out_of_reach"})},
       {"example", "`true` if any limit is made up. That is a deviation on every run."},
       decision_shape(),
       {"label", "What a scanned label must look like.", Shape::each({"pattern", "ppid"})}}};
  return shape;
}

}  // namespace panelqc

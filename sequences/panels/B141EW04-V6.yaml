# AU Optronics product specification B141EW04 V6 (Dell RU207), version 0.3, 2007-07-13.
panel: B141EW04-V6
maker: AU Optronics
pixels: [1280, 800]
active_area: [303.36 mm, 189.6 mm]  # The table's. Its note 1 says 303.7 x 189.8 mm.
bits: 6
mode: normally_white

limits:
  white_luminance: {min: 200 cd/m2, typ: 220 cd/m2}
  view_left: {min: 40 deg, typ: 45 deg}
  view_right: {min: 40 deg, typ: 45 deg}
  view_up: {min: 10 deg, typ: 20 deg}
  view_down: {min: 30 deg, typ: 35 deg}
  uniformity_5: {max: 1.2}
  uniformity_13: {max: 1.8}
  contrast: {min: 300, typ: 350}
  crosstalk: {max: 1.4 %}
  response_rise: {typ: 5 ms, max: 8 ms}
  response_fall: {typ: 11 ms, max: 17 ms}
  response_total: {typ: 16 ms, max: 25 ms}
  red_x: {min: 0.555, typ: 0.575, max: 0.595}
  red_y: {min: 0.315, typ: 0.335, max: 0.355}
  green_x: {min: 0.295, typ: 0.315, max: 0.335}
  green_y: {min: 0.540, typ: 0.560, max: 0.580}
  blue_x: {min: 0.135, typ: 0.155, max: 0.175}
  blue_y: {min: 0.105, typ: 0.125, max: 0.145}  # The EDID's 0.155 is outside this. Only the light is judged.
  white_x: {min: 0.293, typ: 0.313, max: 0.333}
  white_y: {min: 0.309, typ: 0.329, max: 0.349}
  idd: {typ: 331 mA}
  pdd: {typ: 1.0 W}
  inrush: {typ: 810 mA, max: 1500 mA}
  pled: {typ: 4.2 W}  # This and the total leave out the inverter, so the station cannot measure them.
  power_total: {typ: 5.8 W}
  weight: {typ: 410 g, max: 440 g}
  length: {max: 320 mm}
  width: {max: 206 mm}
  thickness: {max: 5.5 mm}

method:
  warm_up: 30 min
  rise: white_to_black
  worst_pattern: black
  edge_margin: 10 mm  # This and the grey level are usual practice. Check them against your drawing.
  crosstalk_level: 32

rails:
  vdd: {min: 3.0 V, typ: 3.3 V, max: 3.6 V, abs_max: 4.0 V, ripple: 100 mV}
  vled: {typ: 12 V, current_limit: 1 A}  # The input of the fixture's inverter. Change it to suit yours.

backlight:
  drive: inverter
  condition: lamp current 6.0 mA rms, set by the fixture's inverter  # As in the tables. The summary says 6.3 mA.

# This datasheet numbers the intervals differently from the others.
power_sequence:
  vdd_rise: {label: T1, min: 0.5 ms, max: 10 ms}
  vdd_to_video: {label: T2, min: 0 ms, max: 50 ms}
  video_off_to_vdd_off: {label: T3, min: 0 ms, max: 50 ms}
  off_time: {label: T4, min: 400 ms}
  video_to_backlight: {label: T5, min: 200 ms}
  backlight_to_video_off: {label: T6, min: 200 ms}
  vdd_fall: {label: T7, min: 0 ms, max: 10 ms}

# From the EDID.
timing:
  pixel_clock: 71.40 MHz
  horizontal: {total: 1445, front_porch: 48, sync: 32, polarity: negative}
  vertical: {total: 823, front_porch: 3, sync: 6, polarity: negative}

timing_table:
  frame_rate: {typ: 60 Hz}
  clock: {typ: 71.1 MHz}
  horizontal_total: {min: 1303, typ: 1440, max: 2047}
  vertical_total: {min: 803, typ: 823, max: 1023}

# This accepts both hardware 0A and 1A, whose EDIDs differ only in their backlight values.
edid:
  - {manufacturer: AUO, product_code: 0x4644, text: [RU207, B141EW4]}

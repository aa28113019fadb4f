# Osptek specification YDP395BT001-V2: a 3.95-inch TFT with an ST7701S controller, which must be initialised.
panel: YDP395BT001
maker: Osptek
interface: rgb
pixels: [480, 480]
active_area: [71.86 mm, 70.18 mm]
bits: 6
mode: normally_black

limits:
  centre_luminance: {min: 300 cd/m2, typ: 350 cd/m2}  # Pages 4 and 7 agree on this. Page 8 has 450 and 500.
  uniformity_9: {min: 70 %, typ: 75 %, method: {uniformity: min_over_max_percent}}
  contrast: {min: 800, typ: 1000}
  response_total: {typ: 30 ms, max: 35 ms}
  white_x: 0.324 ± 0.02
  white_y: 0.347 ± 0.02  # Its minimum is misprinted as 0.367.
  red_x: 0.644 ± 0.02
  red_y: 0.333 ± 0.02
  green_x: 0.325 ± 0.02
  green_y: 0.566 ± 0.02
  blue_x: {min: 0.114, typ: 0.134, max: 0.144}
  blue_y: 0.124 ± 0.02
  view_left: {min: 70 deg, typ: 80 deg}
  view_right: {min: 70 deg, typ: 80 deg}
  view_up: {min: 70 deg, typ: 80 deg}
  view_down: {min: 70 deg, typ: 80 deg}
  idd: {typ: 2 mA, max: 3 mA}
  length: {typ: 84 mm}
  width: {typ: 84 mm}
  thickness: {typ: 3.1 mm}

method:
  luminance_points: 1

rails:
  vdd: {min: 2.5 V, typ: 2.8 V, max: 3.3 V, abs_max: 4.6 V, current_limit: 50 mA}
  vled: {min: 11 V, typ: 12 V, max: 12.8 V}  # Its maximum is misprinted as 2.8.

pins:
  reset: {min: 1.96 V, max: 2.8 V}

backlight: {drive: constant_current, current: 40 mA}

# The specification has no commands. The register values are those that LilyGO's T-Panel sends to this panel, but for 18 bits
# in the order red, green, blue. The times and the one-time commands are from Sitronix's ST7701S datasheet.
bus:
  kind: spi_9bit
  dummy_bits: 1
  identity:
    A1: 88 02  # Phones' drivers expect this. The preliminary datasheet has 77 01, so compare it with a good panel.
  init:
    - FF 77 01 00 00 13
    - EF 08
    - FF 77 01 00 00 10
    - C0 3B 00
    - C1 0B 02
    - C2 30 02 37
    - CC 10
    - B0 00 0F 16 0E 11 07 09 09 08 23 05 11 0F 28 2D 18
    - B1 00 0F 16 0E 11 07 09 08 09 23 05 11 0F 28 2D 18
    - FF 77 01 00 00 11
    - B0 4D
    - B1 33
    - B2 87
    - B5 4B
    - B7 8C
    - B8 20
    - C1 78
    - C2 78
    - D0 88
    - E0 00 00 02
    - E1 02 F0 00 00 03 F0 00 00 00 44 44
    - E2 10 10 40 40 F2 F0 00 00 F2 F0 00 00
    - E3 00 00 11 11
    - E4 44 44
    - E5 07 EF F0 F0 09 F1 F0 F0 03 F3 F0 F0 05 ED F0 F0
    - E6 00 00 11 11
    - E7 44 44
    - E8 08 F0 F0 F0 0A F2 F0 F0 04 F4 F0 F0 06 EE F0 F0
    - EB 00 00 E4 E4 44 88 40
    - EC 78 00
    - ED 20 F9 87 76 65 54 4F FF FF F4 45 56 67 78 9F 02
    - EF 10 0D 04 08 3F 1F
    - 3A 66
    - 36 00
    - 11
    - wait: 120 ms
    - 29
  sleep: [28, 10, wait: 120 ms]
  one_time: [C8 77 01 EE 04, CA, CC AA]

power_sequence:
  up:
    - vdd
    - reset: {min: 10 ms}
    - init: {label: tRT, min: 120 ms}
    - video
    - vled

pages:
  7: [centre_luminance, idd]
  8: [uniformity_9, contrast, response_total, red_x, red_y, green_x, green_y, blue_x, blue_y, white_x, white_y, view_left,
      view_right, view_up, view_down]

other_rows:
  applied:
    The driver board provides it:
      Interface: 18 bits of RGB
  out_of_reach:
    It is inside the module, which has no pin for it:
      VDDIO, VGH and VGL: 1.8 V, 12 to 13 V, -11 to -8 V
    It is less than the glass alone weighs:
      Weight: 1.2 g
    It is measured while the panel sleeps:
      Currents in sleep: max 30 µA, max 10 µA
    It is of the glass without its backlight:
      Transmittance: min 3.75 %
    It needs a chamber, and the tests written out under `environment` in this file:
      Temperature tests: -20 to 70 °C operating, -30 to 80 °C stored

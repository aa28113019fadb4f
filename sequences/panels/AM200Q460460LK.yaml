# Osptek specification AM200Q460460LK: a 2-inch AMOLED with a CO5300 controller.
panel: AM200Q460460LK
maker: Osptek
interface: spi
pixels: [460, 460]
active_area: [35.88 mm, 35.88 mm]
bits: 8
backlight: none

limits:
  centre_luminance: {typ: 600 cd/m2}
  contrast: {typ: 100000}
  white_x: {min: 0.270, typ: 0.290, max: 0.310}
  white_y: {min: 0.290, typ: 0.310, max: 0.330}
  ntsc: {min: 97 %, typ: 108 %}
  view_left: {min: 85 deg}
  view_right: {min: 85 deg}
  view_up: {min: 85 deg}
  view_down: {min: 85 deg}
  length: {typ: 39.08 mm}
  width: {typ: 37.88 mm}
  thickness: {typ: 0.81 mm}

method:
  luminance_points: 1

# The specification states no current, so these limits are ours.
rails:
  vdd: {min: 1.7 V, typ: 1.8 V, max: 1.95 V, abs_max: 5.5 V, current_limit: 50 mA}  # VDDIO.
  vled: {min: 2.7 V, typ: 3.7 V, max: 4.8 V, current_limit: 300 mA}  # VBAT, from which the module makes the rest.

pins:
  vci_en: {typ: 1.8 V, max: 1.95 V}
  reset: {typ: 1.8 V, max: 1.95 V}

# The controller is on QSPI, and takes a command on one data line: 02 to write or 03 to read, and then 00, the register and 00.
# The initialisation is the maker's, with 24 bits for a pixel in place of 16.
bus:
  kind: spi
  identity:
    03 00 04 00: 53 00 01  # The specification has none. This is from SiFli's driver, so compare it with a good panel.
  init:
    - 02 00 FE 00 00
    - 02 00 C4 00 80
    - 02 00 3A 00 77
    - 02 00 35 00 00
    - 02 00 53 00 20
    - 02 00 51 00 FF
    - 02 00 63 00 FF
    - 02 00 2A 00 00 0A 01 D5
    - 02 00 2B 00 00 00 01 CB
    - 02 00 11 00
    - wait: 60 ms
    - 02 00 29 00
  sleep: [02 00 28 00, 02 00 10 00, wait: 120 ms]
  volatile: [02 00 51 00]  # Brightness.

power_sequence:
  up:
    - vdd
    - vled
    - vci_en
    - reset: {min: 10 ms}
    - init: {min: 50 ms}
    - video

pages:
  7: [white_x, white_y, ntsc, view_left, view_right, view_up, view_down]

other_rows:
  applied:
    The driver board provides it:
      Interface: QSPI
  out_of_reach:
    The specification does not say where its points are:
      Uniformity: min 85 %
    The specification gives no value yet:
      Red, green and blue: TBD
    It is a statistic of many panels over hundreds of hours:
      Life to 95 % of the luminance: min 200 h
    It needs a chamber, and the tests written out under `environment` in this file:
      Temperature tests: -20 to 70 °C operating, -40 to 80 °C stored, 240 h

panelqc_layer(instruments SKIP "^sim/" USES core metrology formats LIBRARIES PkgConfig::aravis PkgConfig::curl PkgConfig::evdev PkgConfig::modbus
  PkgConfig::sdl PkgConfig::serialport)

# Each line names a function under drivers/ that returns a Driver.
panelqc_list(instruments drivers TYPE Driver HEADER instruments/bench/drivers.hpp FUNCTIONS
  rigol_dp800
  keysight_e36300
  rs_hmp
  rs_nge100
  korad_ka3005p
  konica_minolta_ca410
  konica_minolta_ca310
  konica_minolta_cs2000
  topcon_bm7a
  admesy
  photo_research
  colorimetry_research
  klein_k10
  spotread
  quantum_data
  pgenerator
  screen
  drm_edid
  i2c_edid
  rigol_ds1000z
  keysight_infiniivision
  grbl
  manual_stage
  zaber
  rigol_dg1000z
  numato_gpio
  numato_relay
  hwmon
  evdev
  drm_dp_aux
  i2c_bus
  spidev
  espec
  watlow_f4
  watlow_f4t
  aravis
  image_folder
  any_scpi
  modbus_io
  zpl_printer
)

add_subdirectory(sim)

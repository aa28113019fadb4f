sequence: drift_check
description: The values that show whether a panel, or the station, has changed. The reliability sequences repeat it.
params:
  warm_up: datasheet
steps:
  - room
  - power_on
  - edid: {on_fail: stop}
  - warm_up: {time: $warm_up}
  - white_luminance
  - contrast
  - chromaticity
  - power_draw

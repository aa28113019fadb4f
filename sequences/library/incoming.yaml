sequence: incoming
description: Incoming inspection against every optical and electrical limit that the bench can measure by itself.
params:
  warm_up: datasheet  # Or a time, as in --set warm_up=10min. A shorter one is recorded as a deviation.
  until_stable: never  # Or the drift that may remain, as in --set until_stable=0.5%. That is a deviation too.
  angles: search  # Or at_limit, which is faster.
steps:
  - room
  - power_on
  - lit
  - edid: {on_fail: stop}  # The wrong model is not worth half an hour.
  - warm_up: {time: $warm_up, until_stable: $until_stable}
  - white_luminance
  - uniformity  # At every layout that the panel limits.
  - contrast
  - chromaticity
  - crosstalk
  - response_time
  - power_draw
  - other_limits: {angles: $angles}  # Whatever else the panel limits, such as viewing angles and inrush.

sequence: quick
description: Does it light, is it the right model, and are its centre luminance and colours right? It has no warm-up.
steps:
  - power_on
  - lit
  - edid: {on_fail: stop}
  - centre_luminance
  - chromaticity

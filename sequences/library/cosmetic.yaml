sequence: cosmetic
description: Weight and outline, and then the defects that the operator sees on full-screen patterns.
steps:
  - outline  # Type in what you measured before you connected the panel.
  - power_on
  - edid: {on_fail: stop}
  - defects

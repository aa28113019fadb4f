sequence: align
description: Finds how far the panel lies from the stage's centre. `panelqc align` runs it, and stores nothing.
steps:
  - power_on
  - lit
  - align

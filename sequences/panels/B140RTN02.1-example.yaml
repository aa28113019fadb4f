# AN EXAMPLE. The datasheet gives no counts of defects, and these are made up. Take yours from the incoming inspection
# standard that you agreed with the supplier.
panel: B140RTN02.1-example
extends: B140RTN02.1
example: true
limits:
  bright_dots: {max: 2}
  dark_dots: {max: 3}
  total_dots: {max: 4}
  line_defects: {max: 0}
  mura_defects: {max: 0}

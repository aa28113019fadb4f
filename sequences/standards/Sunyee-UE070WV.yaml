# Sunyee product specification UE070WV-RB40, section 8-6. Its items 14 to 18 are for a touch panel, which this model
# lacks. Its AQL of 0.65 is the class major here, and its 2.5 is minor.
standard: Sunyee-UE070WV
conditions: Disregard what lies outside the viewing area. Mark a fault of the glass or the frame at the nearest place.

kinds:
  bright: a white or coloured spot that shows only when lit
  dark: a black spot that shows only when lit
  line: a missing line or segment
  mura: flicker, a wrong viewing direction, or a backlight of the wrong colour
  spot: a round spot or contamination that also shows unlit
  scratch: a scratch, or long contamination
  bubble: a bubble in the polariser
  chip: a chip in the glass, clear of the viewing area and within a third of the seal
  pad_chip: a chip on the electrode pad
  crack: a crack that may grow, or any worse chip
  bezel: a bezel, a seal or a flat cable that is not as drawn
  assembly: a wrong or missing part, a loose pin or a bad solder joint

rules:
  line_defects: {kind: line, max: 0, class: major}
  display_faults: {kind: mura, max: 0, class: major}

  lit_spots: {kind: [bright, dark], diameter: {to: 0.25 mm}, max: 5}
  large_lit_spots: {kind: [bright, dark], diameter: {over: 0.25 mm}, max: 0}
  dense_lit_spots: {kind: [bright, dark], within: 3 mm, together: 4, max: 0}

  tiny_spots: {kind: spot, diameter: {to: 0.10 mm}, max: any}
  small_spots: {kind: spot, diameter: {over: 0.10 mm, to: 0.20 mm}, max: 3}
  medium_spots: {kind: spot, diameter: {over: 0.20 mm, to: 0.25 mm}, max: 2}
  large_spots: {kind: spot, diameter: {over: 0.25 mm, to: 0.30 mm}, max: 1}
  oversize_spots: {kind: spot, diameter: {over: 0.30 mm}, max: 0}
  dense_spots: {kind: spot, within: 3 mm, together: 3, max: 0}

  # Its two bands of width overlap from 0.03 to 0.05 mm, where the longer length applies. It allows two of both together.
  hairlines: {kind: scratch, width: {to: 0.02 mm}, max: any}
  scratches: {kind: scratch, width: {over: 0.02 mm, to: 0.15 mm}, max: 2}
  long_fine_scratches: {kind: scratch, width: {over: 0.02 mm, to: 0.05 mm}, length: {over: 3.0 mm}, max: 0}
  long_scratches: {kind: scratch, width: {over: 0.05 mm, to: 0.15 mm}, length: {over: 2.5 mm}, max: 0}
  wide_scratches: {kind: scratch, width: {over: 0.15 mm}, max: 0}
  dense_scratches: {kind: scratch, within: 3 mm, together: 3, max: 0}

  tiny_bubbles: {kind: bubble, diameter: {to: 0.20 mm}, max: any}
  small_bubbles: {kind: bubble, diameter: {over: 0.20 mm, to: 0.50 mm}, max: 3}
  large_bubbles: {kind: bubble, diameter: {over: 0.50 mm, to: 1.00 mm}, max: 2}
  oversize_bubbles: {kind: bubble, diameter: {over: 1.00 mm}, max: 0}
  all_bubbles: {kind: bubble, diameter: {over: 0.20 mm}, max: 3}

  # An eighth of the shorter side. Along one side, give the length of all its chips together.
  short_chips: {kind: [chip, pad_chip], length: {to: 12.5 mm}, max: any}
  long_chips: {kind: [chip, pad_chip], length: {over: 12.5 mm}, max: 0}
  wide_pad_chips: {kind: pad_chip, width: {over: 0.5 mm}, max: 0}
  cracks: {kind: crack, max: 0}
  bezel_faults: {kind: bezel, max: 0}
  assembly_faults: {kind: assembly, max: 0, class: major}

# Japan Display specification LT070ME05000-101, sections 4.1.1, 4.4 and 4.5.
standard: JDI-LT070ME05000
conditions: Look from 300 mm, within 30° of the normal, under 200 lx. Look at the surface under 500 lx.

kinds:
  bright: {meaning: a bright dot, nd_filter: 6 %}
  faint: {meaning: a bright dot that a 6 % filter hides, nd_filter: 20 %}
  dark: a dark dot
  line: a line of dots
  mura: a conspicuous stain, streak, moire or unevenness
  particle: a round foreign particle, or adjacent dots
  fibre: a long foreign particle
  scuff: a round scratch on the polariser
  bubble: a bubble in the polariser
  dent: a dent in the polariser
  scratch: a long scratch on the polariser or the glass

rules:
  bright_dots: {kind: bright, max: 2}
  faint_dots: {kind: faint, max: 10}
  close_faint_dots: {kind: faint, within: 5 mm, max: 0}
  dark_dots: {kind: dark, max: 6}
  close_dark_dots: {kind: dark, within: 5 mm, max: 0}
  line_defects: {kind: line, max: 0, class: major}
  mura_defects: {kind: mura, max: 0}

  tiny_particles: {kind: particle, diameter: {to: 0.1 mm}, max: any}
  small_particles: {kind: particle, diameter: {over: 0.1 mm, to: 0.25 mm}, max: 3}
  large_particles: {kind: particle, diameter: {over: 0.25 mm}, max: 0}

  fine_fibres: {kind: fibre, width: {to: 0.03 mm}, length: {to: 3 mm}, max: any}
  short_fibres: {kind: fibre, width: {over: 0.03 mm, to: 0.08 mm}, length: {to: 3 mm}, max: 3}
  wide_fibres: {kind: fibre, width: {over: 0.08 mm}, max: 0}
  long_fibres: {kind: fibre, length: {over: 3 mm}, max: 0}

  tiny_scuffs: {kind: scuff, diameter: {to: 0.15 mm}, max: any}
  small_scuffs: {kind: scuff, diameter: {over: 0.15 mm, to: 0.25 mm}, max: 3}
  large_scuffs: {kind: scuff, diameter: {over: 0.25 mm}, max: 0}

  tiny_bubbles_and_dents: {kind: [bubble, dent], diameter: {to: 0.1 mm}, max: any}
  small_bubbles: {kind: bubble, diameter: {over: 0.1 mm, to: 0.3 mm}, max: 3}
  small_dents: {kind: dent, diameter: {over: 0.1 mm, to: 0.3 mm}, max: 2}
  large_bubbles_and_dents: {kind: [bubble, dent], diameter: {over: 0.3 mm}, max: 0}

  hairlines: {kind: scratch, width: {to: 0.01 mm}, max: any}
  fine_scratches: {kind: scratch, width: {over: 0.01 mm, to: 0.03 mm}, length: {to: 10 mm}, max: 3}
  long_fine_scratches: {kind: scratch, width: {over: 0.01 mm, to: 0.03 mm}, length: {over: 10 mm}, max: 0}
  short_scratches: {kind: scratch, width: {over: 0.03 mm, to: 0.08 mm}, length: {to: 3 mm}, max: 3}
  long_scratches: {kind: scratch, width: {over: 0.03 mm, to: 0.08 mm}, length: {over: 3 mm}, max: 0}
  wide_scratches: {kind: scratch, width: {over: 0.08 mm}, max: 0}

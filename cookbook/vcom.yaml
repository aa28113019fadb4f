sequence: vcom
steps:
  - power_on
  - show: {grey: 50 %}
  - search:
      name: vcom
      from: 0
      to: 255
      resolution: 1
      value: flicker_depth
      target: least
      steps:
        - send: {to: board, command: "VCOM {vcom}"}
        - wait: 100 ms
        - send: {to: board, command: "FLICKER?", name: flicker_depth, unit: "%"}
  - check: {value: flicker_depth, max: 3 %}
  - check: {value: vcom}

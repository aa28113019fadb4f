sequence: gamma
description: A grey ramp in building blocks. Each grey must be brighter than the last; gamma is shown, not judged.
params:
  warm_up: 30 min
  percents: [10, 20, 30, 40, 50, 60, 70, 80, 90]
steps:
  - power_on
  - wait: $warm_up
  - show: white
  - read: {name: white, what: luminance}
  - show: black
  - read: {name: black, what: luminance, or_floor: true}
  - let: {name: previous, value: black}
  - check: {key: luminance_0, value: black}
  - for_each:
      name: percent
      in: $percents
      steps:
        - show: {grey: $percent %}
        - read: {name: grey, what: luminance}
        - check: {key: luminance_$percent, value: grey}
        - check: {key: gain_$percent, value: grey / previous, min: 1, on_fail: stop}
        - check:
            key: gamma_$percent
            value: ln((grey - black) / (white - black)) / ln(shown_level / max_level)
        - let: {name: previous, value: grey}
  - check: {key: luminance_100, value: white}
  - check: {key: gain_100, value: white / previous, min: 1}

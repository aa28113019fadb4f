sequence: duty
steps:
  - power_on
  - warm_up
  - show: white
  - search:
      name: duty
      from: 10 %
      to: 100 %
      resolution: 0.1 %
      value: luminance
      target: 200 cd/m2
      steps:
        - set: {duty: duty}
        - read: {name: luminance}
  - check: {key: duty_for_200, value: duty, max: 80 %}

sequence: marginal
steps:
  - power_on
  - warm_up
  - uniformity: {points: 5}
  - if:
      when: uniformity_5 > 1.2
      then:
        - uniformity: {points: 13}

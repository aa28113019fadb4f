sequence: soak
description: A powered soak on white, with optical checks on the way. An interrupted run goes on with --continue.
params: {hours: 300, check_every: 24}
steps:
  - power_on
  - lit
  - endure:
      times: $hours
      unit: hours
      stress:
        - stay_lit: 1 h
      check_every: $check_every
      steps:
        - include: drift_check

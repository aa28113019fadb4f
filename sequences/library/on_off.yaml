sequence: on_off
description: On/off cycling, with optical checks on the way. An interrupted run goes on with --continue.
params: {cycles: 30000, check_every: 3000, on_time: 10 s, off_time: 10 s}
steps:
  - power_on
  - lit
  - endure:
      times: $cycles
      unit: cycles
      stress:
        - power_cycle: {off_time: $off_time, on_time: $on_time}
      check_every: $check_every
      steps:
        - include: drift_check

# A simulated bench of four slots. The meter and the photodiode ride one stage, and go to each panel when it is warm.
bench: sim-rack
instruments:
  meter: {driver: konica-minolta-ca410, at: sim, accuracy: {luminance: 1.5 %, linearity: 0.5 %, repeatability: 0.035 %, xy: 0.002}}
  stage: {driver: grbl, at: sim, travel: [820 mm, 520 mm]}
  scope: {driver: rigol-ds1000z, at: sim, accuracy: {gain: 3 %, timing: 1.5 %}}
  room: {driver: hwmon, at: sim}
photodiode: {scope: scope, channel: 1}
# Each slot is wired like this, to its own psu.
rails:
  vdd: {supply: psu, channel: 1}
  vled: {supply: psu, channel: 2}
backlight:
  enable: {supply: psu, channel: 3}
  pwm: with_enable
slots:
  - offset: [-200 mm, -125 mm]
    instruments:
      psu: {driver: rigol-dp800, at: sim}
      video: {driver: quantum-data, at: sim, latency: 100 ms}
  - offset: [200 mm, -125 mm]
    instruments:
      psu: {driver: rigol-dp800, at: sim}
      video: {driver: quantum-data, at: sim, latency: 100 ms}
  - offset: [200 mm, 125 mm]
    instruments:
      psu: {driver: rigol-dp800, at: sim}
      video: {driver: quantum-data, at: sim, latency: 100 ms}
  - offset: [-200 mm, 125 mm]
    instruments:
      psu: {driver: rigol-dp800, at: sim}
      video: {driver: quantum-data, at: sim, latency: 100 ms}

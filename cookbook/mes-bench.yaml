bench: mes
instruments:
  psu: {driver: rigol-dp800, at: sim}
  meter: {driver: konica-minolta-ca410, at: sim}
  video: {driver: quantum-data, at: sim}
rails: {vdd: {supply: psu, channel: 1}, vled: {supply: psu, channel: 2}}
backlight: {enable: {supply: psu, channel: 3}, pwm: with_enable}
before:
  - if:
      when: purpose == inspection
      then:
        - http:
            url: "http://127.0.0.1:8099/panels/{serial}"
            numbers: [allowed]
            texts: [reason]
        - if:
            when: allowed == 0
            then:
              - refuse: "The MES says: {reason}"

# A line-based meter, described without C++. This one is the CA-410, which also has a driver of its own.
driver: example-meter
role: meter
source: colour-science/colour-specio, which cites the maker's specification
like: konica-minolta-ca410
baud: 38400
data_bits: 7
parity: even
stop_bits: 2
flow: rts_cts
terminator: "\r"
identify: {send: "IDO,0,1", reply: "OK00,CA-410,{*}", timeout: 30 s}
set_up:
  - {send: "MMS,1", reply: "OK00"}
  - {send: "MDS,0", reply: "OK00"}
  - {send: "MCH,0", reply: "OK00"}
  - {send: "LUS,1", reply: "OK00"}
  - {send: "STR,6", reply: "OK00,1"}  # It is in cd/m2.
commands:
  zero: {send: "ZRC", reply: "OK00", timeout: 30 s}
  synchronise: {send: "SCS,4,{frequency:0.00 Hz}", reply: "OK00"}
  read:
    send: "MES,1"
    replies:
      ok: "OK00,P1,0,{x},{y},{luminance cd/m2},{*}"
      under_range: "OK04,{*}"
    timeout: 30 s

# A generator, described without C++. This one is PGenerator, which also has a driver of its own.
# With no switch_on, switch_off and is_on, the bench needs a video_relay.
driver: example-generator
role: generator
source: BigShoots/PGenerator-Plus
like: pgenerator
port: 85
terminator: "\x02\r"
identify: {send: "IS_ALIVE", reply: "ALIVE"}
set_up: {send: "CMD:GET_PGENERATOR_CONF_RGB_QUANT_RANGE", reply: "OK:2"}  # Full range.
commands:
  mode: {send: "CMD:GET_MODE", reply: "OK:{*}[{width}x{height} {frequency Hz}Hz{*}"}
  fill: {send: "RGB=RECTANGLE;{width},{height};0;{red},{green},{blue};0,0,0;0,0;", reply: "OK"}
  box:
    send: "RGB=RECTANGLE;{width},{height};0;{red},{green},{blue};{field_red},{field_green},{field_blue};{left},{top};"
    reply: "OK"

#!/usr/bin/python3
"""A bridge turns lines into calls of a vendor's library. This one has none: it makes up a VCOM board and a multimeter."""

import sys

vcom = 0
for line in sys.stdin:
    command, _, argument = line.strip().partition(" ")
    if command == "*IDN?":
        print("Cookbook,Bridge,SIMULATED,1", flush=True)
    elif command == "VCOM":
        vcom = int(argument)
    elif command == "FLICKER?":
        print(0.8 + 0.2 * abs(vcom - 141), flush=True)
    elif command == "MEAS:VOLT:DC?":
        print(3.28, flush=True)

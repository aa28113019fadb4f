#!/usr/bin/python3
"""Holds the darkest of 16 x 9 tiles of a grey screen against the middle one."""

import numpy
from PIL import Image

from panelqc import Station

station = Station()
file = station.photograph("grey")
tiles = numpy.array(Image.open(file).convert("F").resize((16, 9), Image.BOX))
station.attach(file)
station.give("darkest_tile", 100 * tiles.min() / numpy.median(tiles))
